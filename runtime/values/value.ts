import { IntegerArray, NumberArray } from './arrays.ts';
import { Closure, Native } from './functions.ts';
import { Float, type Integer } from './numbers.ts';
import { Table } from './table.ts';
import { Thread } from './thread.ts';
import { Userdata } from './userdata.ts';

/** A Lua value. Nil is `undefined`, and a string holds one byte in each character. */
export type Value = undefined | boolean | Integer | Float | string | LuaObject;

export type LuaObject = AnyTable | LuaFunction | Userdata | Thread;
export type LuaFunction = Closure | Native;
/** What `type()` calls a table. */
export type AnyTable = Table | TypedArray;
export type TypedArray = IntegerArray | NumberArray;

export type TypeName = 'nil' | 'boolean' | 'number' | 'string' | 'table' | 'function' | 'userdata' | 'thread';

/** Shared by every empty list of values. Nothing may add to it. */
export const NO_VALUES: Value[] = [];

export function typeName(value: Value): TypeName {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'number') return 'number';
  if (value === undefined) return 'nil';
  if (value instanceof Table) return 'table';
  if (typeof value === 'boolean') return 'boolean';
  if (isFunction(value)) return 'function';
  if (typeof value === 'bigint' || value instanceof Float) return 'number';
  if (value instanceof Userdata) return 'userdata';
  return value instanceof Thread ? 'thread' : 'table';
}

export function isTruthy(value: Value): boolean {
  return value !== undefined && value !== false;
}

export function isFunction(value: Value): value is LuaFunction {
  return value instanceof Closure || value instanceof Native;
}

export function isTypedArray(value: Value): value is TypedArray {
  return value instanceof NumberArray || value instanceof IntegerArray;
}

export function isAnyTable(value: Value): value is AnyTable {
  return value instanceof Table || isTypedArray(value);
}

export function isObject(value: Value): value is LuaObject {
  return typeof value === 'object' && !(value instanceof Float);
}

export function rawEquals(left: Value, right: Value): boolean {
  if (left === right) return true;
  // Loose equality compares a bigint with a number exactly.
  if (left instanceof Float) {
    if (right instanceof Float) return left.value === right.value;
    return (typeof right === 'number' || typeof right === 'bigint') && left.value == right;
  }
  return (
    right instanceof Float && (typeof left === 'number' || typeof left === 'bigint') && right.value == left
  );
}
