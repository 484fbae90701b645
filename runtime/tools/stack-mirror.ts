/**
 * A copy of the call stack in shared memory, for another thread to sample: `cells[0]` is the index of the top,
 * and each cell up to there holds a place. Whatever pushes a cell also takes it off. A coroutine's cells lie
 * on those of its resumer.
 */
import type { Native } from '../values/functions.ts';
import { LuaFrame, type Frame } from '../vm/frames.ts';
import { FixedPlace, type Places } from './places.ts';

/** More than one thread can use. A store beyond the end of a typed array does nothing. */
const CAPACITY = 2 ** 18;

export class StackMirror {
  readonly cells = new Int32Array(new SharedArrayBuffer(CAPACITY * Int32Array.BYTES_PER_ELEMENT));
  readonly places: Places;
  /** From the level of a frame that the innermost interpreter runs, to its cell. */
  private offset = 0;
  /** The heap frames that the scheduler has written, by cell, so that it need not walk a deep stack each time. */
  private readonly shown: (Frame | null)[] = [];
  /** There are none above this cell, so that one deep recursion does not slow every later resume. */
  private lastShown = 0;

  constructor(places: Places) {
    this.places = places;
  }

  step({ closure, level, pc }: LuaFrame): void {
    const cell = this.offset + level;
    this.cells[cell] = this.places.interpreted(closure.routine)[pc];
    this.cells[0] = cell;
  }

  /** Gives the top to go back to. */
  push(place: number): number {
    const { cells } = this;
    const top = cells[0];
    cells[top + 1] = place;
    cells[0] = top + 1;
    return top;
  }

  pushBuiltin(native: Native): number {
    return this.push(this.places.builtin(native));
  }

  popTo(top: number): void {
    this.cells[0] = top;
  }

  /** A compiled loop has handed the frames above its own to the interpreter. */
  showInlined(top: LuaFrame, own: LuaFrame): void {
    for (let frame: Frame | null = top; frame !== null && frame.level >= own.level; frame = frame.parent)
      this.cells[this.offset + frame.level] = this.placeOf(frame);
  }

  /** A thread starts to run. Gives the cell below its frames. */
  enterThread(isRoot: boolean): number {
    const floor = isRoot ? 0 : this.cells[0];
    for (; this.lastShown > floor; this.lastShown--) this.shown[this.lastShown] = null;
    return floor;
  }

  showThread(top: Frame | null, floor: number): void {
    const { cells, shown } = this;
    const last = floor + (top?.level ?? 0);
    while (shown.length <= last) shown.push(null);
    this.lastShown = Math.max(this.lastShown, last);
    for (let frame = top; frame !== null; frame = frame.parent) {
      const cell = floor + frame.level;
      cells[cell] = this.placeOf(frame);
      if (shown[cell] === frame) break;
      shown[cell] = frame;
    }
    cells[0] = last;
  }

  /** The frames from `start` down are either shown already, or detached and new. */
  interpreting<Result>(start: LuaFrame, isDetached: boolean, run: () => Result): Result {
    const { cells, offset } = this;
    const top = cells[0];
    this.offset = isDetached ? top + 1 : top - start.level;
    for (let frame: Frame | null = start; isDetached && frame !== null; frame = frame.parent)
      cells[this.offset + frame.level] = this.placeOf(frame);
    const result = run();
    this.offset = offset;
    // A thread's own frames may have returned, and their cells been used again. The scheduler shows what is left.
    if (isDetached) cells[0] = top;
    return result;
  }

  private placeOf(frame: Frame): number {
    if (frame instanceof LuaFrame) return this.places.interpreted(frame.closure.routine)[frame.pc];
    return frame.native === null ? FixedPlace.Hidden : this.places.builtin(frame.native);
  }
}
