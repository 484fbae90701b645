/** Scores the trials, and prints them. */
import { type Case, isRaviOnly, PARTS } from './corpus.ts';
import type { Finding } from './finding.ts';
import type { Trial } from './trials.ts';

export type Checker = 'ravic' | 'luals';

const TITLES: Record<Checker, string> = { ravic: 'ravic', luals: 'LuaLS' };

function isOnMark({ file, line }: Finding, { badFile, badLine }: Case): boolean {
  return file === badFile && line === badLine;
}

function isFound(trial: Trial, checker: Checker): boolean {
  return trial[checker]?.some((finding) => isOnMark(finding, trial.mistake)) ?? false;
}

function falseAlarms(trial: Trial, checker: Checker): Finding[] {
  return trial[checker]?.filter((finding) => !isOnMark(finding, trial.mistake)) ?? [];
}

export function printFailures(trials: readonly Trial[], checkers: readonly Checker[]): void {
  for (const checker of checkers) {
    for (const trial of trials.filter((each) => each[checker] !== undefined)) {
      const { part, kind, name, badFile, badLine } = trial.mistake;
      const title = `${part}/${kind}/${name}`;
      if (!isFound(trial, checker))
        console.log(`${TITLES[checker]} missed: ${title} at ${badFile}:${badLine}`);
      for (const { file, line, code, message } of falseAlarms(trial, checker)) {
        console.log(
          `${TITLES[checker]} false alarm: ${title} at ${file}:${line}: ${code}: ${message.split('\n')[0]}`,
        );
      }
    }
    console.log();
  }
}

/** The cells of one line of the table; none if it has no cases. */
function row(
  title: string,
  trials: readonly Trial[],
  checkers: readonly Checker[],
  hasShare: boolean,
): string[][] {
  if (trials.length === 0) return [];
  const cells = (count: (checker: Checker) => string): string[] =>
    checkers.map((checker) => (trials[0][checker] === undefined ? '-' : count(checker)));
  const found = cells((checker) => {
    const { length } = trials.filter((trial) => isFound(trial, checker));
    return hasShare ? `${length} (${((100 * length) / trials.length).toFixed(1)}%)` : `${length}`;
  });
  const alarms = cells((checker) => `${trials.flatMap((trial) => falseAlarms(trial, checker)).length}`);
  return [[title, `${trials.length}`, ...found, ...alarms]];
}

/** Cases in Ravi's syntax have a line apart, so that every other line compares the checkers on the same cases. */
export function printScores(trials: readonly Trial[], checkers: readonly Checker[]): void {
  const compared = trials.filter(({ mistake }) => !isRaviOnly(mistake));
  const raviOnly = trials.filter(({ mistake }) => isRaviOnly(mistake));
  const byKind = (group: readonly Trial[], suffix: string): string[][] =>
    [...new Set(group.map(({ mistake }) => mistake.kind))].flatMap((kind) =>
      row(
        kind + suffix,
        group.filter(({ mistake }) => mistake.kind === kind),
        checkers,
        false,
      ),
    );
  const totals = (group: readonly Trial[], suffix: string): string[][] => {
    const parts = PARTS.flatMap((part) =>
      row(
        part + suffix,
        group.filter(({ mistake }) => mistake.part === part),
        checkers,
        true,
      ),
    );
    return parts.length > 1 ? [...parts, ...row(`all${suffix}`, group, checkers, true)] : parts;
  };
  const titles = checkers.map((checker) => TITLES[checker]);
  const table = [
    [
      'kind',
      'cases',
      ...titles.map((title) => `${title} found`),
      ...titles.map((title) => `${title} false alarms`),
    ],
    ...byKind(compared, ''),
    ...byKind(raviOnly, ', ravic only'),
    [],
    ...totals(compared, ''),
    ...totals(raviOnly, ', ravic only'),
  ];
  const widths = table[0].map((_, column) =>
    Math.max(...table.map((cells) => cells.at(column)?.length ?? 0)),
  );
  for (const cells of table) {
    console.log(
      cells
        .map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column])))
        .join('  '),
    );
  }
}
