/** What the profilers have to say, as data for the terminal and for the page. */
import type { Allocation } from '../../runtime/tools/allocation-ledger.ts';
import { ACTIVITIES, type Activity, type Position } from '../../runtime/tools/places.ts';
import type { Profile } from '../../runtime/tools/profile.ts';
import { counted } from '../text/counted.ts';
import { hotFunctions } from './hot-functions.ts';
import { bytesText, placeText, shareText, shortText, timeText } from './wording.ts';

/** Gives bytes, which are empty if the line is not to be had. */
export type LineReader = (source: string, line: number) => string;

export interface ReportTable {
  readonly headings: readonly string[];
  /** This many columns come first, and hold amounts. */
  readonly amountCount: number;
  readonly rows: readonly (readonly string[])[];
}

export interface Report {
  readonly headline: string;
  readonly remarks: readonly string[];
  readonly tables: readonly ReportTable[];
}

/** With fewer, a share may well be ten points off. */
const ENOUGH_SAMPLES = 100;

const ACTIVITY_NAMES: Readonly<Record<Activity, string>> = {
  interpreter: 'interpreter',
  compiled: 'compiled code',
  library: 'library',
  collection: 'collection',
  compiler: 'JIT compiler',
};

export function timeReport({ root, activities, lines }: Profile, readLine: LineReader, top: number): Report {
  const count = ACTIVITIES.reduce((sum, activity) => sum + activities[activity].samples, 0);
  if (count === 0)
    return { headline: 'No samples', remarks: ['The program ended before the first was taken.'], tables: [] };

  const amounts = (time: number): string[] => [timeText(time), shareText(time, root.total)];
  const functionRows = hotFunctions(root)
    .slice(0, top)
    .map(({ callee: { name, source, firstLine }, self, total }) => [
      ...amounts(self),
      ...amounts(total),
      shortText(name),
      placeText(source, firstLine),
    ]);
  const lineRows = lines.slice(0, top).map((line) => [...amounts(line.time), ...lineCells(line, readLine)]);
  const shares = ACTIVITIES.map(
    (activity) => `${ACTIVITY_NAMES[activity]} ${shareText(activities[activity].time, root.total)}`,
  );
  const tooFew = 'Too few samples to rely on: give the program more work, or lower --interval.';
  return {
    headline: `${timeText(root.total)} in ${counted(count, 'sample')}`,
    remarks: [shares.join(', '), ...(count < ENOUGH_SAMPLES ? [tooFew] : [])],
    tables: [
      { headings: ['Self', '', 'Total', '', 'Function', 'Defined at'], amountCount: 4, rows: functionRows },
      { headings: ['Time', '', ...LINE_HEADINGS], amountCount: 2, rows: lineRows },
    ].filter(({ rows }) => rows.length > 0),
  };
}

/** The allocations come largest first. */
export function memoryReport(allocations: readonly Allocation[], readLine: LineReader, top: number): Report {
  if (allocations.length === 0) return { headline: 'Nothing was allocated', remarks: [], tables: [] };
  const total = allocations.reduce((sum, { bytes }) => sum + bytes, 0);
  const rows = allocations
    .slice(0, top)
    .map((each) => [bytesText(each.bytes), shareText(each.bytes, total), ...lineCells(each, readLine)]);
  return {
    headline: `${bytesText(total)} allocated by ${counted(allocations.length, 'line')}`,
    remarks: [],
    tables: [{ headings: ['Allocated', '', ...LINE_HEADINGS], amountCount: 2, rows }],
  };
}

const LINE_HEADINGS = ['Line', 'Function', 'Source'];

function lineCells({ name, source, line }: Position, readLine: LineReader): string[] {
  return [placeText(source, line), shortText(name), shortText(readLine(source, line))];
}
