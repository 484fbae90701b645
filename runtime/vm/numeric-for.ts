import { addIntegers } from '../values/arithmetic.ts';
import { coerceToNumber } from '../values/number-text.ts';
import { doubleToInteger, float, isInteger, MAX_INTEGER, MIN_INTEGER, toDouble } from '../values/numbers.ts';
import type { Integer, LuaNumber } from '../values/numbers.ts';
import type { Value } from '../values/value.ts';
import { operationError, type LuaError } from './errors.ts';

export type LoopState = [counter: LuaNumber, limit: LuaNumber, step: LuaNumber];

/** A loop by 1 from an ordinary start would take years to pass this, so it serves as any greater limit. */
const UNREACHABLE = 2 ** 52;

/** Three integers or three floats, or the error. */
export function prepareLoop(first: Value, limit: Value, step: Value): LoopState | LuaError {
  const last = coerceToNumber(limit);
  if (last === undefined) return operationError("'for' limit must be a number");
  if (isInteger(first) && isInteger(step)) return integerLoop(first, last, step);
  const increment = coerceToNumber(step);
  if (increment === undefined) return operationError("'for' step must be a number");
  const start = coerceToNumber(first);
  if (start === undefined) return operationError("'for' initial value must be a number");
  // The reference steps back once and then forward, which can round.
  const counter = toDouble(start) - toDouble(increment) + toDouble(increment);
  return [float(counter), float(toDouble(last)), float(toDouble(increment))];
}

function integerLoop(first: Integer, limit: LuaNumber, step: Integer): LoopState {
  let last = isInteger(limit) ? limit : doubleToInteger((step < 0 ? Math.ceil : Math.floor)(toDouble(limit)));
  if (last === undefined) {
    const isAbove = toDouble(limit) > 0;
    // The reference skips such a loop by starting it at 0, which does not stop one with a step of 0.
    if (isAbove === step < 0) return [Math.sign(Number(step)), 0, step];
    last = isAbove ? MAX_INTEGER : MIN_INTEGER;
  }
  if (typeof last === 'bigint' && (step === 1 || step === -1) && Math.abs(Number(first)) < 2 ** 50) {
    last = last > 0 ? UNREACHABLE : -UNREACHABLE;
  }
  return [first, last, step];
}

export function nextCounter(counter: LuaNumber, step: LuaNumber): LuaNumber {
  return isInteger(counter)
    ? addIntegers(counter, step as Integer)
    : float(toDouble(counter) + toDouble(step));
}

export function isWithinLimit(counter: LuaNumber, limit: LuaNumber, step: LuaNumber): boolean {
  const [value, last] = isInteger(counter)
    ? [counter, limit as Integer]
    : [toDouble(counter), toDouble(limit)];
  return toDouble(step) > 0 ? value <= last : last <= value;
}
