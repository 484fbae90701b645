/** What went wrong in a test, as printable lines. Every reporter but JSON and HTML places these in its own frame. */
import { PLAIN, type Palette } from '../../text/palette.ts';
import { printable, printableLines } from '../../text/printable.ts';
import { fullName, type Place, type Problem, type TestResult } from '../results.ts';
import { codeFrame } from './code-frame.ts';
import type { Context } from './reporter.ts';

export function titleOf(test: TestResult): string {
  return printable(fullName(test)) || (test.path.length === 0 ? '(the file)' : '(no name)');
}

/** In the form that editors and CI logs turn into a link. */
export function placeText(place: Place | undefined, file: string): string {
  return printable(place === undefined ? file : `${place.file}:${place.line}`);
}

/** The line that went wrong, or failing that the test's own. */
export function placeOfProblem(test: TestResult, file: string): string {
  return placeText(test.problems[0]?.place ?? test.place, file);
}

export function linesIn(text: string): string[] {
  return text === '' ? [] : printableLines(text).replace(/\n$/, '').split('\n');
}

export function indented(lines: readonly string[], margin: string): string[] {
  return lines.map((line) => (line === '' ? margin.trimEnd() : margin + line));
}

export function textOf(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** A single frame says no more than the place does. */
export function tracebackOf({ traceback, place }: Problem): string[] {
  return traceback.length > 1 || place === undefined ? traceback.map(printable) : [];
}

/** Paragraphs, with a blank line between each two. */
export function problemLines(test: TestResult, context: Context, palette = PLAIN): string[] {
  const paragraphs = test.problems.flatMap((problem, index) => [
    [
      ...(index > 0 ? [`Then, at ${placeText(problem.place, 'an unknown place')}:`] : []),
      ...linesIn(problem.message).map(palette.strong),
    ],
    frameLines(problem, context, palette),
    linesIn(problem.explanation ?? '').map((line) => paintDifference(line, palette)),
    tracebackOf(problem).map((frame) => palette.faint(`at ${frame}`)),
  ]);
  return paragraphs
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index === 0 ? lines : ['', ...lines]));
}

function frameLines({ place }: Problem, context: Context, palette: Palette): string[] {
  return codeFrame(place, context).map(({ label, text, isMarked }) =>
    `${isMarked ? palette.error('>') : ' '} ${palette.note(`${label} |`)} ${text}`.trimEnd(),
  );
}

/** A diff marks what was expected with `-`, and what came with `+`. */
export function sideOfDifference(line: string): 'expected' | 'actual' | undefined {
  return line.startsWith('- ') ? 'expected' : line.startsWith('+ ') ? 'actual' : undefined;
}

function paintDifference(line: string, palette: Palette): string {
  const side = sideOfDifference(line);
  return side === undefined ? line : palette[side === 'expected' ? 'good' : 'error'](line);
}
