/** Coverage as figures. */
import type { FileCoverage } from '../../runtime/tools/coverage.ts';

export const MEASURES = ['lines', 'branches', 'functions'] as const;
export type Measure = (typeof MEASURES)[number];

/** The name and the text are Unicode. */
export interface CoveredFile {
  readonly name: string;
  readonly text: string;
  readonly coverage: FileCoverage;
  readonly wasLoaded: boolean;
}

export interface Tally {
  readonly covered: number;
  readonly total: number;
}

function countsOf({ lines, decisions, functions }: FileCoverage, measure: Measure): number[] {
  if (measure === 'lines') return [...lines.values()];
  if (measure === 'functions') return [...functions.values()].map(({ calls }) => calls);
  return [...decisions.values()].flatMap(({ ways }) => ways);
}

export function tallyOf(files: readonly CoveredFile[], measure: Measure): Tally {
  const counts = files.flatMap(({ coverage }) => countsOf(coverage, measure));
  return { covered: counts.filter((count) => count > 0).length, total: counts.length };
}

/** Where there is nothing to cover, nothing is missed. */
export function percentOf({ covered, total }: Tally): number {
  return total === 0 ? 100 : (covered * 100) / total;
}

/** Rounded down, so that only full coverage shows as 100%. */
export function percentText({ covered, total }: Tally): string {
  return total === 0 ? '-' : `${(Math.floor((covered * 1000) / total) / 10).toFixed(1)}%`;
}

export function gradeOf(tally: Tally): 'good' | 'warning' | 'error' {
  const percent = percentOf(tally);
  return percent >= 90 ? 'good' : percent >= 60 ? 'warning' : 'error';
}

/** A report of no lines at all meets no minimum, or a wrong path would pass unnoticed. */
export function shortfalls(
  files: readonly CoveredFile[],
  minimums: ReadonlyMap<Measure, number>,
): { measure: Measure; tally: Tally; minimum: number }[] {
  const isEmpty = tallyOf(files, 'lines').total === 0;
  return [...minimums]
    .map(([measure, minimum]) => ({ measure, tally: tallyOf(files, measure), minimum }))
    .filter(({ tally, minimum }) => (isEmpty ? 0 : percentOf(tally)) < minimum);
}

/** Runs of missed lines. Lines without code do not end a run. */
export function missedRanges({ lines }: FileCoverage): [first: number, last: number][] {
  const ranges: [number, number][] = [];
  let open: [number, number] | undefined;
  for (const [line, count] of [...lines].sort(([left], [right]) => left - right)) {
    if (count > 0) open = undefined;
    else if (open !== undefined) open[1] = line;
    else ranges.push((open = [line, line]));
  }
  return ranges;
}
