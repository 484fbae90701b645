/**
 * What the interpreter has seen at an instruction, packed in one small integer: the kinds of its two
 * operands, and some flags. Zero means that the instruction has not run.
 */
import { IntegerArray, NumberArray } from '../values/arrays.ts';
import { Float, isFloat } from '../values/numbers.ts';
import { Table } from '../values/table.ts';
import type { Value } from '../values/value.ts';

export const enum Kind {
  Nil = 1 << 0,
  Boolean = 1 << 1,
  Int32 = 1 << 2,
  /** Any other safe integer. */
  Int53 = 1 << 3,
  /** An integer that only a `bigint` holds. */
  Int64 = 1 << 4,
  Float = 1 << 5,
  String = 1 << 6,
  Table = 1 << 7,
  IntegerArray = 1 << 8,
  NumberArray = 1 << 9,
  /** A function, a coroutine or userdata. */
  Other = 1 << 10,

  Safe = Int32 | Int53,
  Integer = Safe | Int64,
  Number = Integer | Float,
  Any = (1 << 11) - 1,
}

export const SECOND_SHIFT = 11;

export const enum Saw {
  Int32Pair = Kind.Int32 | (Kind.Int32 << SECOND_SHIFT),
  /** The result, or the element read or stored, was an `Int53`. */
  Large = 1 << 22,
  /** It was an `Int64`. */
  Huge = 1 << 23,
  /** A key within the array part, or a loop that followed `next` by cursor. */
  Inside = 1 << 24,
  /** Any other key, or a loop that called its iterator. */
  Outside = 1 << 25,
  Append = 1 << 26,
  NarrowArray = 1 << 27,
  WideArray = 1 << 28,
  /** A call or `...` that did not give exactly one value. */
  Several = 1 << 29,
  // An access to a table's unboxed floats.
  FloatInside = WideArray,
  FloatAppend = NarrowArray,
  /** An access to a key that the table lacked, while it had a metatable. */
  Inherited = Several,
}

export function kindOf(value: Value): Kind {
  if (typeof value === 'number') {
    if ((value | 0) === value) return Kind.Int32;
    return Math.floor(value) === value ? Kind.Int53 : Kind.Float;
  }
  if (typeof value === 'string') return Kind.String;
  if (value instanceof Table) return Kind.Table;
  if (value === undefined) return Kind.Nil;
  if (value instanceof Float) return Kind.Float;
  if (typeof value === 'boolean') return Kind.Boolean;
  if (typeof value === 'bigint') return Kind.Int64;
  if (value instanceof NumberArray) return Kind.NumberArray;
  return value instanceof IntegerArray ? Kind.IntegerArray : Kind.Other;
}

export function kindsOf(first: Value, second: Value): number {
  return kindOf(first) | (kindOf(second) << SECOND_SHIFT);
}

export function magnitudeOf(value: Value | null): number {
  if (typeof value === 'bigint') return Saw.Huge;
  return typeof value === 'number' && (value | 0) !== value && Math.floor(value) === value ? Saw.Large : 0;
}

export function firstKinds(seen: number): Kind {
  return seen & Kind.Any;
}

export function secondKinds(seen: number): Kind {
  return (seen >> SECOND_SHIFT) & Kind.Any;
}

/** Whether `kinds` names something, and nothing but `allowed`. */
export function isOnly(kinds: Kind, allowed: Kind): boolean {
  return kinds !== (0 as Kind) && (kinds & ~allowed) === 0;
}

/** The feedback of `object[key]`; `stored` is null for a read. */
export function accessFeedback(object: Value, key: Value, stored: Value | null): number {
  const kinds = kindsOf(object, key);
  const isIndex = typeof key === 'number' && (key | 0) === key;
  if (object instanceof Table) {
    const inherited = object.metatable !== null && object.get(key) === undefined ? Saw.Inherited : 0;
    return kinds | inherited | (isIndex ? placeOf(object, key, stored) : Saw.Outside);
  }
  if (!isIndex || !(object instanceof IntegerArray || object instanceof NumberArray)) return kinds;
  if (key < 0 || key > object.length) return kinds | Saw.Append;
  if (object instanceof NumberArray) return kinds | Saw.Inside;
  const magnitude = magnitudeOf(stored === null ? object.at(key) : stored);
  return kinds | Saw.Inside | magnitude | (object.isWide ? Saw.WideArray : Saw.NarrowArray);
}

function placeOf({ elements: array, floats }: Table, index: number, stored: Value | null): Saw {
  if (array.length === 0 && (stored === null || isFloat(stored))) {
    if (index > 0 && index <= floats.length) return Saw.FloatInside;
    if (index === floats.length + 1 && stored !== null) return Saw.FloatAppend;
  }
  if (index === array.length + 1 && stored !== null && stored !== undefined) return Saw.Append;
  const isPresent = index > 0 && index <= array.length && array[index - 1] !== undefined;
  return isPresent && stored !== undefined ? Saw.Inside : Saw.Outside;
}
