/** GitHub's Markdown, for the summary of a CI job or a comment on a pull request. */
import { printable } from '../../text/printable.ts';
import { isBad, type FileResult, type TestResult } from '../results.ts';
import { linesIn, placeOfProblem, problemLines, textOf, titleOf } from './details.ts';
import type { Context, Reporter, Run } from './reporter.ts';
import { durationText, LABELS, MARKS, remarksOn, STATUSES, tallyOf, verdictOf } from './tally.ts';

/** What means something within a line, links and mentions included. Users' text never starts a line. */
const ACTIVE = /[\\`*_[\]<>&|~#$@:]|(?<=www)\./gi;
const HEADINGS = ['File', 'Passed', 'Failed', 'Errors', 'Skipped', 'Expected failures', 'Time'];

export function markdownReporter(context: Context): Reporter {
  return { end: (run) => blocksOf(run, context).map(textOf).join('\n') };
}

function blocksOf(run: Run, context: Context): string[][] {
  const problems = run.files.flatMap(({ file, tests }) =>
    tests.filter(isBad).flatMap((test) => problemBlocks(test, file, context)),
  );
  const files = run.files.filter(({ tests, output }) => tests.length > 0 || output !== '');
  return [
    ['# Test results'],
    [`**${verdictOf(run)}**`, ...remarksOn(run, context)],
    ...(files.length > 0 ? [tableOf(files)] : []),
    ...(problems.length > 0 ? [['## Problems'], ...problems] : []),
    ...(files.length > 0 ? [['## Tests'], ...files.flatMap(fileBlocks)] : []),
  ].filter((block) => block.length > 0);
}

function tableOf(files: readonly FileResult[]): string[] {
  const rows = files.map((result) => {
    const tally = tallyOf([result]);
    return [
      escaped(result.file),
      ...STATUSES.map((status) => tally[status]),
      durationText(result.milliseconds),
    ];
  });
  const rule = HEADINGS.map((_, column) => (column === 0 ? '---' : '--:'));
  return [HEADINGS, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`);
}

function problemBlocks(test: TestResult, file: string, context: Context): string[][] {
  return [
    [`### ${MARKS[test.status]} ${escaped(titleOf(test))}`],
    [`**${LABELS[test.status]}** at ${escaped(placeOfProblem(test, file))}`],
    fenced(problemLines(test, context)),
    ...(test.output === '' ? [] : [['Output:'], fenced(linesIn(test.output))]),
  ];
}

function fileBlocks({ file, tests, output }: FileResult): string[][] {
  return [[`### ${escaped(file)}`], fenced(linesIn(output)), tests.flatMap(itemOf)];
}

function itemOf(test: TestResult): string[] {
  const { status, reason, output } = test;
  const note = reason ? ` (${escaped(reason)})` : '';
  const printed = isBad(test) ? [] : fenced(linesIn(output)).map((line) => `    ${line}`);
  return [`- **${LABELS[status]}** ${escaped(titleOf(test))}${note}`, ...printed];
}

function escaped(text: string): string {
  return printable(text).replace(ACTIVE, '\\$&');
}

/** The fence is longer than any run of backticks within it. */
function fenced(lines: readonly string[]): string[] {
  if (lines.length === 0) return [];
  const runs: readonly string[] = lines.join('\n').match(/`+/g) ?? [];
  const fence = '`'.repeat(runs.reduce((longest, run) => Math.max(longest, run.length), 2) + 1);
  return [`${fence}text`, ...lines, fence];
}
