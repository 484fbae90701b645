import type { Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { firstKinds, isOnly, Kind, secondKinds } from '../../../runtime/vm/feedback.ts';
import type { Emitter } from '../emitter.ts';
import { asFloat, asLikelyInteger, asTagged } from '../guards.ts';
import { jumpTo } from '../jumps.ts';
import {
  double,
  fits,
  INT32,
  isSafe,
  likelyKinds,
  safeInteger,
  tagged,
  type Known,
  type Range,
} from '../known.ts';
import { negate } from './comparisons.ts';

type Control = [counter: Known, limit: Known, step: Known];

function controlAt(emitter: Emitter, base: number): Control {
  return [emitter.register(base), emitter.register(base + 1), emitter.register(base + 2)];
}

/** The likely kinds of the three values. The counter and the step share their feedback. */
function likelyControl([counter, limit, step]: Control, counted: Kind, limited: Kind): Kind[] {
  return [likelyKinds(counter, counted), likelyKinds(limit, limited), likelyKinds(step, counted)];
}

function asIntegers(emitter: Emitter, base: number, kinds: readonly Kind[]): Control {
  kinds.forEach((likely, index) =>
    emitter.set(base + index, asLikelyInteger(emitter, emitter.register(base + index), likely)),
  );
  return controlAt(emitter, base);
}

/** Of raw numbers. */
function withinLimit(counter: string, limit: Known, step: Known): string {
  const [upward, downward] = [`${counter} <= ${limit.code}`, `${counter} >= ${limit.code}`];
  if (isSafe(step) && step.min > 0) return upward;
  return isSafe(step) && step.max <= 0 ? downward : `(${step.code} > 0 ? ${upward} : ${downward})`;
}

/** The counter, once it has been found within the limit. */
function bounded(code: string, [min, max]: Range, limit: Known, step: Known): Known {
  const low =
    step.min > 0 ? min : step.max <= 0 ? Math.max(min, limit.min) : Math.min(min - step.min, limit.min);
  const high =
    step.max <= 0 ? max : step.min > 0 ? Math.min(max, limit.max) : Math.max(max - step.max, limit.max);
  return safeInteger(code, [Math.min(low, high), high]);
}

export function emitForPrepare(emitter: Emitter, { a, c }: Instruction): void {
  const { seen } = emitter;
  const kinds = likelyControl(controlAt(emitter, a), firstKinds(seen), secondKinds(seen));
  if (emitter.distrust === 0 && kinds.every((kind) => isOnly(kind, Kind.Safe))) {
    const [counter, limit, step] = asIntegers(emitter, a, kinds);
    jumpTo(emitter, c, negate(withinLimit(counter.code, limit, step)));
    // A new `Known`, so that the loop does not take the counter for the variable that it started from.
    const start =
      step.min > 0 || step.max <= 0 ? bounded('', [counter.min, counter.max], limit, step) : counter;
    emitter.set(a, safeInteger(emitter.define(counter.code), [start.min, start.max]));
  } else {
    const values = controlAt(emitter, a).map((value) => asTagged(emitter, value).code);
    const state = emitter.define(`${emitter.support('prepareLoop')}(${values.join(', ')})`);
    emitter.failIf(`!Array.isArray(${state})`);
    for (let index = 0; index < 3; index++)
      emitter.set(a + index, tagged(emitter.define(`${state}[${index}]`), Kind.Number));
    jumpTo(emitter, c, `!${emitter.support('isWithinLimit')}(${state}[0], ${state}[1], ${state}[2])`);
  }
  emitter.set(a + 3, emitter.register(a));
}

export function emitForLoop(emitter: Emitter, { a, c }: Instruction): void {
  const [condition, next] = advance(emitter, a);
  const state = jumpTo(emitter, c, condition);
  if (state !== null)
    state.slots[emitter.activation.base + a] = state.slots[emitter.activation.base + a + 3] = next;
}

function advance(emitter: Emitter, base: number): [condition: string, counter: Known] {
  const { seen } = emitter;
  const kinds = likelyControl(controlAt(emitter, base), firstKinds(seen), secondKinds(seen));
  if (emitter.distrust === 0 && kinds.every((kind) => isOnly(kind, Kind.Safe))) {
    const [counter, limit, step] = asIntegers(emitter, base, kinds);
    const range: Range = [counter.min + step.min, counter.max + step.max];
    const sum = `${counter.code} + ${step.code}`;
    const next = emitter.define(fits(range, INT32) ? `${sum} | 0` : sum);
    return [withinLimit(next, limit, step), bounded(next, range, limit, step)];
  }
  if (emitter.distrust === 0 && kinds.every((kind) => kind === Kind.Float)) {
    const [counter, limit, step] = controlAt(emitter, base).map((value) => asFloat(emitter, value));
    const next = emitter.define(`${counter.code} + ${step.code}`);
    return [withinLimit(next, limit, step), double(next)];
  }
  const [counter, limit, step] = controlAt(emitter, base).map((value) => asTagged(emitter, value).code);
  const next = emitter.define(`${emitter.support('nextCounter')}(${counter}, ${step})`);
  return [`${emitter.support('isWithinLimit')}(${next}, ${limit}, ${step})`, tagged(next, Kind.Number)];
}
