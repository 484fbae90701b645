/** The reporters for people at a terminal. */
import type { Palette } from '../../text/palette.ts';
import { printable } from '../../text/printable.ts';
import { isBad, type FileResult, type Status, type TestResult } from '../results.ts';
import { indented, linesIn, placeOfProblem, placeText, problemLines, textOf, titleOf } from './details.ts';
import type { Context, Reporter, Run } from './reporter.ts';
import { durationText, LABELS, MARKS, remarksOn, verdictOf } from './tally.ts';

const COLORS: Readonly<Record<Status, keyof Palette>> = {
  passed: 'good',
  failed: 'error',
  error: 'error',
  skipped: 'warning',
  'expected-failure': 'warning',
};

/** A quicker test has its time left out. */
const SLOW_MILLISECONDS = 100;
const STEP = '  ';

/** Every test under its groups, then the problems. */
export function prettyReporter(context: Context): Reporter {
  return {
    start: () => seedNotice(context),
    file: (result) => textOf(treeOf(result, context.palette)),
    end: (run) => textOf([...problemsOf(run, context), ...conclusionOf(run, context)]),
  };
}

/** Only the problems and the counts. What a file printed outside its tests may explain a problem. */
export function summaryReporter(context: Context): Reporter {
  return {
    ...prettyReporter(context),
    file: (result) =>
      result.tests.some(isBad) ? textOf(treeOf({ ...result, tests: [] }, context.palette)) : '',
  };
}

/** The names for `--list`, and why any file could not give its own. */
export function listReporter(context: Context): Reporter {
  return {
    file: ({ file, tests }) =>
      textOf(
        tests
          .filter((test) => !isBad(test))
          .map((test) => `${placeText(test.place, file)}: ${titleOf(test)}`),
      ),
    end: (run) => textOf(problemsOf(run, context)),
  };
}

/** It comes first too, for a run that never ends. */
function seedNotice({ shuffles, seed }: Context): string {
  return shuffles ? `Shuffling with seed ${seed}.\n\n` : '';
}

function treeOf({ file, tests, output }: FileResult, palette: Palette): string[] {
  if (tests.length === 0 && output === '') return [];
  const parts = [[palette.strong(printable(file))], outputLines(output, STEP, palette)];
  let open: readonly string[] = [];
  for (const test of tests) {
    const groups = test.path.slice(0, -1);
    const firstNew = groups.findIndex((name, depth) => name !== open[depth]);
    for (let depth = firstNew; depth >= 0 && depth < groups.length; depth++)
      parts.push([STEP.repeat(depth + 1) + printable(groups[depth])]);
    open = groups;
    const margin = STEP.repeat(groups.length + 1);
    parts.push([margin + testLine(test, palette)]);
    if (!isBad(test)) parts.push(outputLines(test.output, margin + STEP, palette));
  }
  return [...parts.flat(), ''];
}

function testLine(test: TestResult, palette: Palette): string {
  const { status, path, reason, milliseconds } = test;
  const notes = [
    ...(status === 'passed' || isBad(test)
      ? []
      : [LABELS[status] + (reason ? `: ${printable(reason)}` : '')]),
    ...(milliseconds >= SLOW_MILLISECONDS ? [durationText(milliseconds)] : []),
  ];
  const line = `${palette[COLORS[status]](MARKS[status])} ${titleOf({ ...test, path: path.slice(-1) })}`;
  return notes.length === 0 ? line : `${line} ${palette.faint(`(${notes.join(', ')})`)}`;
}

function outputLines(output: string, margin: string, palette: Palette): string[] {
  return indented(linesIn(output), `${margin}${palette.faint('│')} `);
}

function problemsOf({ files }: Run, context: Context): string[] {
  const { palette } = context;
  return files.flatMap(({ file, tests }) =>
    tests.filter(isBad).flatMap((test) => {
      const output = outputLines(test.output, STEP, palette);
      return [
        `${placeOfProblem(test, file)}: ${palette.error(LABELS[test.status])}: ${titleOf(test)}`,
        ...indented(problemLines(test, context, palette), STEP),
        ...(output.length > 0 ? ['', `${STEP}Output:`, ...output] : []),
        '',
      ];
    }),
  );
}

function conclusionOf(run: Run, context: Context): string[] {
  const verdict = verdictOf(run, (text, status) => context.palette[COLORS[status]](text));
  return [...remarksOn(run, context), verdict];
}
