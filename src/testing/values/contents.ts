/** Tables and typed arrays, read alike and without metamethods. */
import { comparable, isNumber } from '../../../runtime/values/numbers.ts';
import { Table } from '../../../runtime/values/table.ts';
import { entries } from '../../../runtime/values/traversal.ts';
import { IntegerArray } from '../../../runtime/values/arrays.ts';
import type { AnyTable, Value } from '../../../runtime/values/value.ts';

export type Entry = [key: Value, value: Value];

export function* entriesOf(table: AnyTable): Generator<Entry> {
  if (table instanceof Table) return yield* entries(table);
  for (let index = 1; index <= table.length; index++) yield [index, table.at(index)];
}

/** Nil where a typed array would raise an error. */
export function valueOf(table: AnyTable, key: Value): Value {
  if (table instanceof Table) return table.get(key);
  return isPosition(key, table.length) ? table.at(key) : undefined;
}

export function isPosition(key: Value, length: number): key is number {
  return typeof key === 'number' && Number.isInteger(key) && key >= 1 && key <= length;
}

/** How many elements come before the first nil. */
export function listLength(table: AnyTable): number {
  if (!(table instanceof Table)) return table.length;
  let length = 0;
  while (table.getNumeric(length + 1) !== undefined) length++;
  return length;
}

/** The keys that are not 1 to `length`. */
export function keysBeyond(table: AnyTable, length: number): Value[] {
  const keys: Value[] = [];
  for (const [key] of entriesOf(table)) if (!isPosition(key, length)) keys.push(key);
  return keys;
}

export function kindOf(table: AnyTable): 'table' | 'integer[]' | 'number[]' {
  return table instanceof Table ? 'table' : table instanceof IntegerArray ? 'integer[]' : 'number[]';
}

/** Numbers, then strings, each in order; then the rest as they were. */
export function compareKeys(left: Value, right: Value): number {
  if (typeof left === 'string' && typeof right === 'string') return left < right ? -1 : 1;
  if (isNumber(left) && isNumber(right)) return comparable(left) < comparable(right) ? -1 : 1;
  return rankOf(left) - rankOf(right);
}

function rankOf(key: Value): number {
  return isNumber(key) ? 0 : typeof key === 'string' ? 1 : 2;
}
