/** Lua's operators on any values, with coercions, metamethods and errors. Both tiers end up here. */
import { MAX_STRING_LENGTH } from '../limits.ts';
import * as numeric from '../values/arithmetic.ts';
import { coerceToNumber, numberToString } from '../values/number-text.ts';
import { comparable, exactInteger, float, isInteger, isNumber, toDouble } from '../values/numbers.ts';
import type { Integer, LuaNumber } from '../values/numbers.ts';
import { Table } from '../values/table.ts';
import { Userdata } from '../values/userdata.ts';
import { isAnyTable, isTruthy, isTypedArray, NO_VALUES, rawEquals, type Value } from '../values/value.ts';
import { call2 } from './calls.ts';
import { Culprit, memoryError, operandError, operationError } from './errors.ts';
import { NativeFrame, Role } from './frames.ts';
import { Cost } from './heap.ts';
import { displayTypeName, Event, metamethodOf } from './metamethods.ts';
import { JOINED_TEXT_SHIFT } from './meter.ts';
import type { Continuation, Outcome, Suspended } from './suspension.ts';
import type { Vm } from './vm.ts';

/** For the events from `Add` to `FloorDivide`, and `Negate`, which takes its operand twice. */
export function arithmetic(vm: Vm, event: Event, left: Value, right: Value, depth: number): Outcome {
  if (isInteger(left) && isInteger(right) && event !== Event.Divide && event !== Event.Power) {
    return integerArithmetic(vm, event, left, right);
  }
  const x = coerceToNumber(left);
  const y = coerceToNumber(right);
  // As in the reference, a string takes part as a float even when it spells an integer.
  if (x !== undefined && y !== undefined) return float(floatArithmetic(event, toDouble(x), toDouble(y)));
  const handler = binaryHandler(vm, event, left, right);
  if (handler !== undefined) return call2(vm, handler, left, right, depth);
  return refuse(vm, 'perform arithmetic on', x === undefined, left, right);
}

function integerArithmetic(vm: Vm, event: Event, left: Integer, right: Integer): Outcome {
  switch (event) {
    case Event.Add:
      return numeric.addIntegers(left, right);
    case Event.Subtract:
      return numeric.subtractIntegers(left, right);
    case Event.Multiply:
      return numeric.multiplyIntegers(left, right);
    case Event.Modulo:
      return right === 0
        ? vm.raise(operationError("attempt to perform 'n%0'"))
        : numeric.moduloIntegers(left, right);
    case Event.FloorDivide:
      if (right === 0) return vm.raise(operationError('attempt to divide by zero'));
      return numeric.floorDivideIntegers(left, right);
    default:
      return numeric.subtractIntegers(0, left);
  }
}

function floatArithmetic(event: Event, left: number, right: number): number {
  switch (event) {
    case Event.Add:
      return left + right;
    case Event.Subtract:
      return left - right;
    case Event.Multiply:
      return left * right;
    case Event.Divide:
      return left / right;
    case Event.Modulo:
      return numeric.moduloFloats(left, right);
    case Event.Power:
      return numeric.power(left, right);
    case Event.FloorDivide:
      return Math.floor(left / right);
    default:
      return -left;
  }
}

/** For the events from `And` to `ShiftRight`, and `Complement`, which takes its operand twice. */
export function bitwise(vm: Vm, event: Event, left: Value, right: Value, depth: number): Outcome {
  const x = exactInteger(coerceToNumber(left));
  const y = exactInteger(coerceToNumber(right));
  if (x !== undefined && y !== undefined) return integerBitwise(event, x, y);
  const handler = binaryHandler(vm, event, left, right);
  if (handler !== undefined) return call2(vm, handler, left, right, depth);
  const isLeftNumeric = coerceToNumber(left) !== undefined;
  if (!isLeftNumeric || coerceToNumber(right) === undefined) {
    return refuse(vm, 'perform bitwise operation on', !isLeftNumeric, left, right);
  }
  const culprit = x === undefined ? Culprit.First : Culprit.Second;
  return vm.raise(operandError('number', culprit, ' has no integer representation'));
}

function integerBitwise(event: Event, left: Integer, right: Integer): Integer {
  switch (event) {
    case Event.And:
      return numeric.bitwiseAnd(left, right);
    case Event.Or:
      return numeric.bitwiseOr(left, right);
    case Event.Xor:
      return numeric.bitwiseXor(left, right);
    case Event.ShiftLeft:
      return numeric.shiftLeft(left, right);
    case Event.ShiftRight:
      return numeric.shiftRight(left, right);
    default:
      return numeric.bitwiseXor(left, -1);
  }
}

export const LONG_STRING = 2 ** 20;

export function concatenate(vm: Vm, left: Value, right: Value, depth: number): Outcome {
  if (isConcatenable(left) && isConcatenable(right)) {
    const head = typeof left === 'string' ? left : numberToString(left);
    const tail = typeof right === 'string' ? right : numberToString(right);
    const length = head.length + tail.length;
    if (length > LONG_STRING && !fitsWhenRead(vm, head, tail)) return vm.raise(memoryError());
    // V8 joins strings without copying either, so that appending in a loop takes linear time and space.
    vm.heap.credit -= Cost.String + Math.min(head.length, tail.length);
    if (vm.meter !== null) vm.heap.credit -= length >> JOINED_TEXT_SHIFT;
    return head + tail;
  }
  const handler = binaryHandler(vm, Event.Concat, left, right);
  if (handler !== undefined) return call2(vm, handler, left, right, depth);
  return refuse(vm, 'concatenate', !isConcatenable(left), left, right);
}

/**
 * V8 copies joined strings into one when they are first read, and ends the process if it cannot. A string
 * that grows by small pieces asks for room only once in each `LONG_STRING` bytes.
 */
function fitsWhenRead(vm: Vm, head: string, tail: string): boolean {
  const length = head.length + tail.length;
  if (length > MAX_STRING_LENGTH) return false;
  return length % LONG_STRING >= Math.min(head.length, tail.length) || vm.heap.hasRoom(length);
}

function isConcatenable(value: Value): value is string | LuaNumber {
  return typeof value === 'string' || isNumber(value);
}

export function lengthOf(vm: Vm, value: Value, depth: number): Outcome {
  if (typeof value === 'string' || isTypedArray(value)) return value.length;
  const handler = metamethodOf(vm, value, Event.Length);
  if (handler !== undefined) return call2(vm, handler, value, value, depth);
  return value instanceof Table ? value.length : refuse(vm, 'get length of', true, value, value);
}

// A comparison's outcome is whatever the metamethod gave, and counts by its truth.

export function equals(vm: Vm, left: Value, right: Value, depth: number): Outcome {
  if (rawEquals(left, right)) return true;
  const areAlike = isAnyTable(left)
    ? isAnyTable(right)
    : left instanceof Userdata && right instanceof Userdata;
  const handler = areAlike ? binaryHandler(vm, Event.Equal, left, right) : undefined;
  return handler === undefined ? false : call2(vm, handler, left, right, depth);
}

export function lessThan(vm: Vm, left: Value, right: Value, depth: number): Outcome {
  if (isNumber(left) && isNumber(right)) return comparable(left) < comparable(right);
  vm.meter?.spend(typeof left === 'string' ? 1 + (left.length >> 6) : 1);
  if (typeof left === 'string' && typeof right === 'string') return left < right;
  const handler = binaryHandler(vm, Event.Less, left, right);
  return handler === undefined ? refuseOrder(vm, left, right) : call2(vm, handler, left, right, depth);
}

const NEGATION: Continuation = { resume: (_vm, results) => !isTruthy(results[0]) };

export function lessEqual(vm: Vm, left: Value, right: Value, depth: number): Outcome {
  if (isNumber(left) && isNumber(right)) return comparable(left) <= comparable(right);
  if (typeof left === 'string' && typeof right === 'string') return left <= right;
  const handler = binaryHandler(vm, Event.LessEqual, left, right);
  if (handler !== undefined) return call2(vm, handler, left, right, depth);
  const opposite = binaryHandler(vm, Event.Less, right, left);
  if (opposite === undefined) return refuseOrder(vm, left, right);
  const outcome = call2(vm, opposite, right, left, depth);
  return outcome === null
    ? vm.link(new NativeFrame(Role.Helper, null, NO_VALUES, NEGATION))
    : !isTruthy(outcome);
}

export function binaryHandler(vm: Vm, event: Event, left: Value, right: Value): Value {
  const handler = metamethodOf(vm, left, event);
  return handler === undefined ? metamethodOf(vm, right, event) : handler;
}

function refuse(vm: Vm, action: string, blamesLeft: boolean, left: Value, right: Value): Suspended {
  const message = `attempt to ${action} a ${displayTypeName(vm, blamesLeft ? left : right)} value`;
  return vm.raise(operandError(message, blamesLeft ? Culprit.First : Culprit.Second));
}

function refuseOrder(vm: Vm, left: Value, right: Value): Suspended {
  const [first, second] = [displayTypeName(vm, left), displayTypeName(vm, right)];
  const operands = first === second ? `two ${first} values` : `${first} with ${second}`;
  return vm.raise(operationError(`attempt to compare ${operands}`));
}
