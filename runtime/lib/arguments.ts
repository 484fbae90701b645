/** Argument checks for built-ins. Positions count from 1, as in the messages. A failed check throws. */
import { coerceToNumber, numberToString } from '../values/number-text.ts';
import { exactInteger, isNumber, toDouble, type Integer, type LuaNumber } from '../values/numbers.ts';
import { Userdata } from '../values/userdata.ts';
import { isAnyTable, isFunction, typeName } from '../values/value.ts';
import type { AnyTable, LuaFunction, Value } from '../values/value.ts';
import { argumentError, type LuaError } from '../vm/errors.ts';

/** `bad argument #1 to 'f' (table expected, got nil)` */
export function typeError(args: Value[], position: number, expected: string): LuaError {
  const found = position > args.length ? 'no value' : describeType(args[position - 1]);
  return argumentError(position, `${expected} expected, got ${found}`);
}

function describeType(value: Value): string {
  const name =
    isAnyTable(value) || value instanceof Userdata ? value.metatable?.getField('__name') : undefined;
  return typeof name === 'string' ? name : typeName(value);
}

/** Whether an optional argument is nil or left out. */
export function isAbsent(args: Value[], position: number): boolean {
  return position > args.length || args[position - 1] === undefined;
}

export function checkAny(args: Value[], position: number): Value {
  if (position > args.length) throw argumentError(position, 'value expected');
  return args[position - 1];
}

export function checkNumber(args: Value[], position: number): LuaNumber {
  const number = coerceToNumber(args[position - 1]);
  if (number === undefined) throw typeError(args, position, 'number');
  return number;
}

export function checkDouble(args: Value[], position: number): number {
  const value = args[position - 1];
  return typeof value === 'number' ? value : toDouble(checkNumber(args, position));
}

export function checkInteger(args: Value[], position: number): Integer {
  const value = args[position - 1];
  if (typeof value === 'number' && Math.floor(value) === value) return value;
  const converted = exactInteger(checkNumber(args, position));
  if (converted === undefined) throw argumentError(position, 'number has no integer representation');
  return converted;
}

export function optInteger(args: Value[], position: number, fallback: Integer): Integer {
  return isAbsent(args, position) ? fallback : checkInteger(args, position);
}

/** An integer that serves as an index, a count or a level, so that rounding one beyond 2^53 does no harm. */
export function checkIndex(args: Value[], position: number): number {
  const value = checkInteger(args, position);
  return typeof value === 'number' ? value : Number(value);
}

export function optIndex(args: Value[], position: number, fallback: number): number {
  return isAbsent(args, position) ? fallback : checkIndex(args, position);
}

/** A number converts. */
export function checkString(args: Value[], position: number): string {
  const value = args[position - 1];
  if (typeof value === 'string') return value;
  if (isNumber(value)) return numberToString(value);
  throw typeError(args, position, 'string');
}

export function optString(args: Value[], position: number, fallback: string): string {
  return isAbsent(args, position) ? fallback : checkString(args, position);
}

/** One of some words. Without a fallback the argument is required. */
export function checkOption<Option extends string>(
  args: Value[],
  position: number,
  options: readonly Option[],
  fallback?: Option,
): Option {
  const word = fallback === undefined ? checkString(args, position) : optString(args, position, fallback);
  const option = options.find((candidate) => candidate === word);
  if (option === undefined) throw argumentError(position, `invalid option '${word}'`);
  return option;
}

/** A table or a typed array. */
export function checkTable(args: Value[], position: number): AnyTable {
  const value = args[position - 1];
  if (isAnyTable(value)) return value;
  throw typeError(args, position, 'table');
}

export function checkFunction(args: Value[], position: number): LuaFunction {
  const value = args[position - 1];
  if (isFunction(value)) return value;
  throw typeError(args, position, 'function');
}

/** A new list. For the usual lengths, a literal is several times as fast as `slice`. */
export function afterFirst(args: Value[]): Value[] {
  return args.length === 1 ? [] : args.length === 2 ? [args[1]] : args.slice(1);
}
