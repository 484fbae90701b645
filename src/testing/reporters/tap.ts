/** The Test Anything Protocol, version 13. All but the test points are comments, which no consumer can misread. */
import { printable } from '../../text/printable.ts';
import { isBad, type TestResult } from '../results.ts';
import { indented, linesIn, placeOfProblem, problemLines, textOf, titleOf } from './details.ts';
import type { Context, Reporter } from './reporter.ts';
import { LABELS, remarksOn, verdictOf } from './tally.ts';

/** The margin keeps a test's output from looking like a comment with a meaning, such as `# Subtest`. */
const OUTPUT_MARGIN = '#   | ';

export function tapReporter(context: Context): Reporter {
  let count = 0;
  return {
    start: () => 'TAP version 13\n',
    file: ({ file, tests, output }) =>
      textOf([
        `# File ${printable(file)}`,
        ...indented(linesIn(output), OUTPUT_MARGIN),
        ...tests.flatMap((test) => [
          testPoint(test, ++count),
          ...(isBad(test) ? [`#   ${LABELS[test.status]} at ${placeOfProblem(test, file)}`] : []),
          ...(isBad(test) ? indented(problemLines(test, context), '#   ') : []),
          ...indented(linesIn(test.output), OUTPUT_MARGIN),
        ]),
      ]),
    end: (run) => textOf([`1..${count}`, ...indented([...remarksOn(run, context), verdictOf(run)], '# ')]),
  };
}

function testPoint(test: TestResult, number: number): string {
  const { status, reason = '' } = test;
  const point = `${status === 'passed' || status === 'skipped' ? 'ok' : 'not ok'} ${number} - ${escaped(titleOf(test))}`;
  if (status === 'passed' || isBad(test)) return point;
  return `${point} # ${status === 'skipped' ? 'SKIP' : 'TODO'} ${escaped(printable(reason))}`.trimEnd();
}

function escaped(text: string): string {
  return text.replace(/[\\#]/g, '\\$&');
}
