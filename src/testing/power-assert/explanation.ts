import { isAnyTable, rawEquals, type Value } from '../../../runtime/values/value.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { decodeText, encodeText } from '../../../runtime/values/bytes.ts';
import { alignColumns } from '../../text/columns.ts';
import { diff } from '../values/diff.ts';
import { deservesDiff } from '../values/index.ts';
import { show } from '../values/show.ts';

/** The text of an operand, and its value. */
export type Observation = readonly [label: string, value: Value];
export type Sides = readonly [left: Value, right: Value];

const VALUE_WIDTH = 100;
const MAX_ROWS = 30;
const BY_IDENTITY = 'the tables have the same contents, but == compares their identity';

function listValues(vm: Vm, observations: readonly Observation[]): string[] {
  const rows: Observation[] = [];
  // The last ones decided the outcome.
  for (const [label, value] of observations.slice(-MAX_ROWS)) {
    if (!rows.some((row) => row[0] === label && Object.is(row[1], value))) rows.push([label, value]);
  }
  const cells = rows.map(([label, value]) => [label, `--> ${show(vm, value, VALUE_WIDTH)}`].map(decodeText));
  return alignColumns(cells).map((line) => `  ${encodeText(line)}`);
}

function compare(vm: Vm, [left, right]: Sides): string[] {
  if (!deservesDiff(left, right) || rawEquals(left, right)) return [];
  const listing = diff(vm, left, right, { names: ['left', 'right'] });
  return listing !== undefined ? [listing] : isAnyTable(left) ? [BY_IDENTITY] : [];
}

/** `unequal` is of the last `==`, if that was false. */
export function explain(
  vm: Vm,
  heading: string,
  observations: readonly Observation[],
  unequal: Sides | undefined,
): string {
  return [heading, ...listValues(vm, observations), ...(unequal ? compare(vm, unequal) : [])].join('\n');
}
