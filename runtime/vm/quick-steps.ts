/** The interpreter's fast paths that are too long to stand in its dispatch loop. */
import { Op } from '../bytecode/opcodes.ts';
import { float, Float, type LuaNumber } from '../values/numbers.ts';
import type { Table } from '../values/table.ts';
import { advance, keyAt, NO_ENTRY, valueAt } from '../values/traversal.ts';
import type { Value } from '../values/value.ts';
import { Kind, kindOf, kindsOf, Saw } from './feedback.ts';
import type { Register } from './frames.ts';
import { isWithinLimit, nextCounter } from './numeric-for.ts';

export function isInt32(value: Register): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

/** The result for 32-bit integers and for floats, if it needs no more thought than that. */
export function quickArithmetic(op: Op, left: Value, right: Value, seen: number[], pc: number): Value {
  const x = left instanceof Float ? left.value : left;
  const y = right instanceof Float ? right.value : right;
  if (typeof x !== 'number' || typeof y !== 'number') return undefined;
  let result: number;
  switch (op) {
    case Op.Add:
    case Op.AddInteger:
    case Op.AddFloat:
      result = x + y;
      break;
    case Op.Subtract:
    case Op.SubtractInteger:
    case Op.SubtractFloat:
      result = x - y;
      break;
    case Op.Modulo:
      if (!isInt32(left) || !isInt32(right) || x < 0 || y <= 0) return undefined;
      result = x % y;
      break;
    case Op.Divide:
    case Op.DivideFloat:
      seen[pc] |= kindsOf(left, right);
      return float(x / y);
    default:
      result = x * y;
  }
  if (isInt32(left) && isInt32(right)) {
    if (!isInt32(result)) return undefined;
    seen[pc] |= Saw.Int32Pair;
    return result | 0;
  }
  if (kindOf(left) !== Kind.Float && kindOf(right) !== Kind.Float) return undefined;
  seen[pc] |= kindsOf(left, right);
  return float(result);
}

/** `Op.ForLoop`; true if there is another iteration. */
export function stepCounter(registers: Register[], base: number, seen: number[], pc: number): boolean {
  const counter = registers[base] as LuaNumber;
  const limit = registers[base + 1] as LuaNumber;
  const step = registers[base + 2] as LuaNumber;
  if (isInt32(counter) && isInt32(step) && isInt32(limit)) {
    seen[pc] |= Saw.Int32Pair;
    const next = counter + step;
    if (step > 0 ? next > limit : next < limit) return false;
    registers[base] = registers[base + 3] = next;
    return true;
  }
  seen[pc] |= kindsOf(counter, limit) | kindOf(step);
  const next = nextCounter(counter, step);
  registers[base] = registers[base + 3] = next;
  return isWithinLimit(next, limit, step);
}

/** `Op.IteratorNext` with a cursor; true if there is another entry. */
export function stepCursor(registers: Register[], base: number, count: number): boolean {
  const table = registers[base + 1] as Table;
  const cursor = advance(table, registers[base + 3] as number);
  if (cursor === NO_ENTRY) return false;
  registers[base + 3] = cursor;
  registers[base + 2] = registers[base + 4] = keyAt(table, cursor);
  for (let index = 1; index < count; index++)
    registers[base + 4 + index] = index === 1 ? valueAt(table, cursor) : undefined;
  return true;
}
