/**
 * Walks a table: the array part, then the fields, then the hash part. A cursor names an entry: a positive
 * one is a key of the array part, and negative ones count the slots and, from `FIRST_HASHED` down, the hash
 * entries. Clearing or changing entries moves none.
 */
import { HashPart } from './hash-part.ts';
import { HAS_SHRUNK } from './marks.ts';
import { Float, MAX_SAFE } from './numbers.ts';
import { ABSENT } from './shape.ts';
import { plainKey, type Table } from './table.ts';
import type { Value } from './value.ts';

/** Before the first entry, and after the last. */
export const NO_ENTRY = 0;
const FIRST_HASHED = -(2 ** 25);
/** A run of nils at the start of the array part that is worth remembering. */
const LONG_GAP = 64;

export function advance(table: Table, cursor: number): number {
  if (cursor >= 0) {
    const { array } = table;
    if (cursor < array.length && array[cursor] !== undefined) return cursor + 1;
  } else if (cursor > FIRST_HASHED && -cursor < table.shape.size && table.slots[-cursor] !== undefined) {
    return cursor - 1;
  }
  return search(table, cursor);
}

/** Each part remembers where its entries start, so that emptying a table by `next(t)` takes linear time. */
function search(table: Table, cursor: number): number {
  const { array, shape, slots, hash } = table;
  if (cursor >= 0) {
    let index = cursor === NO_ENTRY && hash !== null ? hash.firstLiveElement : cursor;
    while (index < array.length && array[index] === undefined) index++;
    if (index < array.length) {
      if (cursor === NO_ENTRY && index > LONG_GAP) (table.hash ??= new HashPart(4)).firstLiveElement = index;
      return index + 1;
    }
  }
  if (cursor > FIRST_HASHED) {
    let slot = cursor >= 0 ? shape.firstLive : -cursor;
    while (slot < shape.size && slots[slot] === undefined) slot++;
    if (cursor >= 0 && shape.isOwned) shape.firstLive = slot;
    if (slot < shape.size) return ~slot;
  }
  if (hash === null) return NO_ENTRY;
  const { values } = hash;
  let entry = cursor > FIRST_HASHED ? hash.firstLive : FIRST_HASHED - cursor + 1;
  while (entry < values.length && values[entry] === undefined) entry++;
  if (cursor > FIRST_HASHED) hash.firstLive = entry;
  return entry < values.length ? FIRST_HASHED - entry : NO_ENTRY;
}

export function keyAt(table: Table, cursor: number): Value {
  if (cursor > 0) return cursor;
  if (cursor > FIRST_HASHED) return table.shape.keys[~cursor];
  const key = table.hash?.keys[FIRST_HASHED - cursor];
  return typeof key === 'number' && Math.abs(key) > MAX_SAFE ? new Float(key) : key;
}

export function valueAt(table: Table, cursor: number): Value {
  if (cursor > 0) return table.array[cursor - 1];
  return cursor > FIRST_HASHED ? table.slots[~cursor] : table.hash?.values[FIRST_HASHED - cursor];
}

/** The cursor of a key that the table has, or had until it was cleared. */
export function cursorOf(table: Table, key: Value): number | undefined {
  if (key === undefined) return NO_ENTRY;
  if (typeof key === 'string') {
    const slot = table.shape.slotOf(key);
    return slot === ABSENT ? undefined : ~slot;
  }
  const plain = key instanceof Float ? plainKey(key) : key;
  const isIndex = typeof plain === 'number' && plain > 0 && (plain | 0) === plain;
  if (isIndex && plain <= table.array.length) return plain;
  const entry = table.hash?.entryOf(plain) ?? ABSENT;
  if (entry !== ABSENT) return FIRST_HASHED - entry;
  return isIndex && (table.mark & HAS_SHRUNK) !== 0 ? plain : undefined;
}

/** What a walk costs, for a `Meter`. Entries that were cleared count too. */
export function traversalSteps({ length, shape, hash }: Table): number {
  return 1 + length + shape.size + (hash?.keys.length ?? 0);
}

export function* entries(table: Table): Generator<[key: Value, value: Value]> {
  for (let cursor = advance(table, NO_ENTRY); cursor !== NO_ENTRY; cursor = advance(table, cursor)) {
    yield [keyAt(table, cursor), valueAt(table, cursor)];
  }
}
