/** What holds at the start of every iteration of a loop. It is learnt from the jumps back, pass by pass. */
import { Kind } from '../../runtime/vm/feedback.ts';
import { Slot } from './activation.ts';
import type { Emitter } from './emitter.ts';
import { variablesIn, type State } from './flow.ts';
import { asFloat, asInteger, asKind, asMixed, asWideInteger, isExactKind } from './guards.ts';
import { covers, Form, INT32, is, isRaw, isSafe, isWithin, SAFE, UINT32, unite, widen } from './known.ts';
import type { Known } from './known.ts';
import { isWrittenIn, type Loop } from './loop-structure.ts';

export class Header {
  private readonly loop: Loop;
  private readonly base: number;
  /** What the slots that change have been seen to hold. */
  private readonly types: (Known | undefined)[] = [];
  /** What the body finds a slot to be on every way round. Testing for that on entry spares the body its tests. */
  private readonly expected = new Map<number, Known>();
  /** Slots that enter with the value of an earlier slot, but do not keep to it. */
  private readonly separate = new Set<number>();

  constructor(loop: Loop, base: number) {
    this.loop = loop;
    this.base = base;
  }

  changes(slot: number): boolean {
    const register = slot - this.base;
    return register === Slot.Selector || (register >= 0 && isWrittenIn(this.loop, register));
  }

  /** Moves the values that change into variables of their own, which are in the `changing` slots. */
  enter(emitter: Emitter): { state: State; changing: number[] } {
    emitter.suspect = ~this.loop.start;
    for (const [slot, like] of this.expected) {
      const value = emitter.slots[slot];
      if (value !== undefined && isWorthTesting(value, like))
        testLike(emitter, value, like, this.changes(slot));
    }
    emitter.suspect = null;

    const entry = emitter.state as State;
    const state = { ...entry, slots: entry.slots.slice() };
    const taken = variablesIn([entry], emitter.pinned);
    const changing: number[] = [];
    entry.slots.forEach((value, slot) => {
      if (value === undefined || !this.changes(slot)) return;
      const twin = this.separate.has(slot)
        ? undefined
        : changing.find((other) => entry.slots[other] === value);
      state.slots[slot] =
        state.slots[twin ?? -1] ?? emitter.placed(unite(value, this.types[slot] ?? value), taken);
      if (twin === undefined) changing.push(slot);
    });
    emitter.line(emitter.moves(entry, state, changing));
    return { state, changing };
  }

  /** True if the jumps back bring something that `state` does not allow for, or a better way to enter. */
  learn(emitter: Emitter, state: State, repeats: readonly State[]): boolean {
    if (repeats.length === 0) return false;
    const { loop, types, expected, separate } = this;
    const maySpeculate =
      loop.entries.length === 0 && emitter.unit.supervisor.distrust(emitter.routine, ~loop.start) === 0;
    let hasLearnt = false;
    state.slots.forEach((assumed, slot) => {
      if (assumed === undefined) return;
      const values = repeats.map(({ slots }) => slots[slot] ?? assumed);
      const brought = values.reduce(unite, values[0]);
      if (maySpeculate && !expected.has(slot) && isWorthTesting(assumed, brought)) {
        expected.set(slot, brought);
        types[slot] = undefined;
        hasLearnt = true;
        return;
      }
      if (!this.changes(slot)) return;
      const twin = state.slots.findIndex((other, at) => other === assumed && this.changes(at));
      if (repeats.some(({ slots }) => slots[slot] !== slots[twin])) {
        separate.add(slot);
        hasLearnt = true;
      } else if (!covers(assumed, brought)) {
        types[slot] = widen(assumed, brought);
        hasLearnt = true;
      }
    });
    return hasLearnt;
  }
}

function isWorthTesting(value: Known, like: Known): boolean {
  if (value.form !== Form.Tagged || value.isConstant || (value.kinds & like.kinds) === 0) return false;
  if (isSafe(value)) return isWithin(like, INT32) && !isWithin(value, INT32);
  return isRaw(like) || like.form === Form.Halves || (isExactKind(like.kinds) && value.kinds !== like.kinds);
}

function testLike(emitter: Emitter, value: Known, like: Known, changes: boolean): void {
  if (isSafe(like)) {
    const narrow = [INT32, UINT32].find((range) => isWithin(like, range));
    asInteger(emitter, value, narrow ?? SAFE);
  } else if (like.form === Form.Halves) {
    asWideInteger(emitter, value, Kind.Integer);
  } else if (isExactKind(like.kinds)) {
    asKind(emitter, value, like.kinds);
  } else if (like.form === Form.Double && (!changes || is(value, Kind.Float))) {
    asFloat(emitter, value);
  } else {
    // A sum of floats often starts as the integer 0.
    asMixed(emitter, value);
  }
}
