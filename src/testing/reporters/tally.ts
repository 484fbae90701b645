/** Counts of results, and the words that every reporter has for them. */
import { counted } from '../../text/counted.ts';
import type { FileResult, Status } from '../results.ts';
import type { Context, Run } from './reporter.ts';

export type Tally = Record<Status, number>;

export const STATUSES: readonly Status[] = ['passed', 'failed', 'error', 'skipped', 'expected-failure'];

export const MARKS: Readonly<Record<Status, string>> = {
  passed: '✓',
  failed: '✗',
  error: '!',
  skipped: '-',
  'expected-failure': '~',
};

export const LABELS: Readonly<Record<Status, string>> = {
  passed: 'passed',
  failed: 'failed',
  error: 'error',
  skipped: 'skipped',
  'expected-failure': 'expected failure',
};

export function tallyOf(files: readonly FileResult[]): Tally {
  const tally: Tally = { passed: 0, failed: 0, error: 0, skipped: 0, 'expected-failure': 0 };
  for (const { tests } of files) for (const { status } of tests) tally[status]++;
  return tally;
}

export function totalOf(tally: Tally): number {
  return STATUSES.reduce((total, status) => total + tally[status], 0);
}

/** The statuses that occur. */
export function statusesIn(tally: Tally): Status[] {
  return STATUSES.filter((status) => tally[status] > 0);
}

export function countText(tally: Tally, status: Status): string {
  const label = LABELS[status];
  return label.endsWith('ed') ? `${tally[status]} ${label}` : counted(tally[status], label);
}

export function durationText(milliseconds: number): string {
  const rounded = Math.round(milliseconds);
  return rounded < 1000 ? `${rounded} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

/** Such as `3 passed, 1 failed in 2 files (40 ms).` */
export function verdictOf(run: Run, paint = (text: string, _status: Status): string => text): string {
  const tally = tallyOf(run.files);
  const counts = statusesIn(tally).map((status) => paint(countText(tally, status), status));
  const extent = `${counted(run.files.length, 'file')} (${durationText(run.milliseconds)})`;
  return `${counts.join(', ') || 'No tests'} in ${extent}.`;
}

/** What a reader must know in order to repeat the run, or to trust its counts. */
export function remarksOn({ filesNotRun }: Run, { shuffles, seed }: Context): string[] {
  const remarks: string[] = [];
  if (filesNotRun > 0)
    remarks.push(`Stopped at the first problem, with ${counted(filesNotRun, 'file')} not run.`);
  if (shuffles) remarks.push(`To repeat this order, pass --shuffle --seed ${seed}.`);
  return remarks;
}
