import type { Value } from '../values/value.ts';
import { describeArgumentError, describeOperand, positionOf } from './debug-info.ts';
import { frameAtLevel, LuaFrame, type Frame } from './frames.ts';
import { describeFound } from './type-checks.ts';
import type { Vm } from './vm.ts';

/** Levels that are not a plain count of frames. */
export const NO_POSITION = -1;
const NEAREST_LUA_FRAME = -2;

/** Words a message once the frames that it needs are on the heap. `frame` is the one that failed. */
type Wording = (frame: Frame, vm: Vm) => string;

/**
 * An error on its way to being raised. Built-ins may throw one, or pass it to `vm.raise`, which is twenty
 * times as fast. It is no JavaScript `Error`, because capturing a stack trace would be slower still.
 */
export class LuaError {
  readonly value: Value;
  /** The frame whose position starts the message: 0 is the one that failed. */
  readonly level: number;
  readonly wording: Wording | null;
  /** Set once no message handler is to see it any more. */
  isFinal = false;
  /** A debugger has had its chance to stop for it. */
  isReported = false;
  /** The frame that failed, which a dead coroutine keeps for its traceback. */
  origin: Frame | null = null;

  constructor(value: Value, level = NO_POSITION, wording: Wording | null = null) {
    this.value = value;
    this.level = level;
    this.wording = wording;
  }

  /** The value that Lua code receives, given the innermost frame. */
  resolve(vm: Vm, top: Frame | null): Value {
    const failed = frameAtLevel(top, 0);
    const value = this.wording !== null && failed !== null ? this.wording(failed, vm) : this.value;
    if (this.level === NO_POSITION || typeof value !== 'string') return value;
    const level = this.level === NEAREST_LUA_FRAME ? Number(!(failed instanceof LuaFrame)) : this.level;
    return positionOf(frameAtLevel(top, level)) + value;
  }
}

/** An error of a built-in function, placed where that was called. */
export function runtimeError(message: string): LuaError {
  return new LuaError(message, 1);
}

/** `bad argument #2 to 'name' (problem)`; `position` counts from 1. */
export function argumentError(position: number, problem: string): LuaError {
  return new LuaError(undefined, 1, (frame, vm) => describeArgumentError(vm, frame, position, problem));
}

/** An error of the language itself, which has a position only when Lua code ran into it directly. */
export function operationError(message: string): LuaError {
  return new LuaError(message, 0);
}

/** Which operand of the failed instruction is at fault. */
export const enum Culprit {
  /** A value that a metamethod led to. */
  Unnamed,
  First,
  Second,
}

/** An `operationError` that names the variable, between `before` and `after`. */
export function operandError(before: string, culprit: Culprit, after = ''): LuaError {
  return new LuaError(undefined, 0, (frame) => before + describeOperand(frame, culprit) + after);
}

/** A misuse of an `integer[]` or `number[]`, whether by an instruction or through a built-in. */
export function arrayError(before: string, after: string): LuaError {
  return new LuaError(
    undefined,
    NEAREST_LUA_FRAME,
    (frame) => before + describeOperand(frame, Culprit.First) + after,
  );
}

export function elementError(expected: 'integer' | 'number', found: Value): LuaError {
  return arrayError(
    `value cannot be converted to ${expected}`,
    `: ${expected} expected, got ${describeFound(found)}`,
  );
}

export function immutableError(): LuaError {
  return new LuaError('attempt to modify an immutable object', NEAREST_LUA_FRAME);
}

export function memoryError(): LuaError {
  return finalError('not enough memory');
}

/** An error that goes straight to the `pcall` that catches it. */
export function finalError(value: Value, origin: Frame | null = null): LuaError {
  const error = new LuaError(value);
  error.isFinal = error.isReported = true;
  error.origin = origin;
  return error;
}

/** V8 reports its own limits as a `RangeError`. Anything else is not for Lua to catch, and is thrown on. */
export function toLuaError(thrown: unknown): LuaError {
  if (thrown instanceof LuaError) return thrown;
  if (!(thrown instanceof RangeError)) throw thrown;
  return thrown.message.includes('call stack') ? runtimeError('C stack overflow') : memoryError();
}
