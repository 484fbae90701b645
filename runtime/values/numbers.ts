import type { Value } from './value.ts';

/** An integral `number` (never -0) while it is a safe integer, else a signed 64-bit `bigint`. */
export type Integer = number | bigint;
export type LuaNumber = Integer | Float;

/** A float that would pass for an integer: `1.0`, `-0.0`, the infinities. Other floats are plain numbers. */
export class Float {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

export const MAX_SAFE = Number.MAX_SAFE_INTEGER;
export const MAX_INTEGER = 0x7fffffffffffffffn;
export const MIN_INTEGER = -0x8000000000000000n;
const TWO_TO_63 = 2 ** 63;

// Made first, so that V8 settles on a double field before any code depends on the class.
export const INFINITY = new Float(Infinity);
const SMALL_FLOATS = Array.from({ length: 256 }, (_, value) => new Float(value));

/** The Lua float with this value. */
export function float(value: number): number | Float {
  return Math.floor(value) === value ? boxFloat(value) : value;
}

function boxFloat(value: number): Float {
  const index = value & 255;
  return Object.is(index, value) ? SMALL_FLOATS[index] : new Float(value);
}

/** The Lua integer that `value` wraps to. */
export function integer(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped >= -9007199254740991n && wrapped <= 9007199254740991n ? Number(wrapped) : wrapped;
}

export function isNumber(value: Value): value is LuaNumber {
  return typeof value === 'number' || value instanceof Float || typeof value === 'bigint';
}

export function isInteger(value: Value): value is Integer {
  return typeof value === 'number' ? Math.floor(value) === value : typeof value === 'bigint';
}

export function isFloat(value: Value): value is number | Float {
  return typeof value === 'number' ? Math.floor(value) !== value : value instanceof Float;
}

export function toDouble(value: LuaNumber): number {
  if (typeof value === 'number') return value;
  return typeof value === 'bigint' ? Number(value) : value.value;
}

/** The integer that equals a double, if there is one. */
export function doubleToInteger(value: number): Integer | undefined {
  if (Math.floor(value) !== value) return undefined;
  if (Math.abs(value) <= MAX_SAFE) return value + 0;
  return value >= -TWO_TO_63 && value < TWO_TO_63 ? BigInt(value) : undefined;
}

/** The integer that equals a value, if it is a number that has one. Strings do not convert. */
export function exactInteger(value: Value): Integer | undefined {
  if (isInteger(value)) return value;
  return value instanceof Float ? doubleToInteger(value.value) : undefined;
}

/** A form that JavaScript's comparison operators order exactly, whichever kinds meet. */
export function comparable(value: LuaNumber): number | bigint {
  return typeof value === 'object' ? value.value : value;
}
