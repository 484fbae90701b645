/** Gets what it can from a faulty file, by blanking the entries at fault and reading it again. */
import type { DataTable, Fault, Parsed } from '../../../check/settings/host.ts';

/** A program that fails while it runs has both. */
export interface Attempt {
  readonly data?: DataTable;
  readonly fault?: Fault;
}

export interface Format {
  /** Matches the first line of an entry: a statement, or a key with its value. */
  readonly entryStart: RegExp;
  attempt(text: string): Attempt;
  /** Whether an entry is well formed when it stands alone. */
  isSound(entry: string): boolean;
}

const MAX_RETRIES = 10;
/** Salvage is a courtesy, so a large file gets only so much of it. */
const MAX_MILLISECONDS = 1000;

/** Each is a list of lines. */
function entriesIn(text: string, entryStart: RegExp): string[][] {
  const entries: string[][] = [[]];
  for (const line of text.split(/\r\n|\r|\n/)) {
    if (entryStart.test(line)) entries.push([]);
    entries[entries.length - 1].push(line);
  }
  return entries;
}

function entryAt(entries: readonly string[][], line: number): string[] | undefined {
  let lines = 0;
  return entries.find((entry) => (lines += entry.length) >= line);
}

/** Only the first fault is told, since the later ones may come from the blanking. */
export function salvage(text: string, format: Format): Parsed {
  const deadline = performance.now() + MAX_MILLISECONDS;
  const hasTime = (): boolean => performance.now() < deadline;
  const first = format.attempt(text);
  let best: DataTable = first.data ?? new Map();
  if (first.fault === undefined) return { data: best };

  const entries = entriesIn(text, format.entryStart);
  // A parser often notices a missing bracket only in a later entry, so its line is no guide to the first cut.
  const unsound = first.data ? [] : entries.filter((entry) => hasTime() && !format.isSound(entry.join('\n')));
  let fault: Fault | undefined = first.fault;
  for (let retry = 0; retry < MAX_RETRIES && fault !== undefined && hasTime(); retry++) {
    const located = fault.line === undefined ? undefined : entryAt(entries, fault.line);
    const culprits = retry === 0 && unsound.length > 0 ? unsound : located === undefined ? [] : [located];
    if (culprits.length === 0) break;
    for (const entry of culprits) entry.fill('');
    const next = format.attempt(entries.flat().join('\n'));
    if (next.data !== undefined && next.data.size >= best.size) best = next.data;
    fault = next.fault;
  }
  return { data: best, fault: first.fault };
}
