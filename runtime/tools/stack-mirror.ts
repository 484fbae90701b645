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
/** Walking this many frames is quicker than remembering them, which costs V8 a write barrier each. */
const SHALLOW_LEVELS = 32;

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

  /** After a return, the frames that are left are shown already. */
  showThread(top: Frame | null, floor: number, hasReturned: boolean): void {
    const { cells } = this;
    for (let frame = hasReturned ? null : top; frame !== null; frame = frame.parent) {
      const cell = floor + frame.level;
      cells[cell] = this.placeOf(frame);
      if (frame.level > SHALLOW_LEVELS && this.remember(frame, cell)) break;
    }
    cells[0] = top === null ? floor : floor + top.level;
  }

  /** The frames from `start` down are either shown already, or detached and new. Gives what leaving needs. */
  enterInterpreter(start: LuaFrame, isDetached: boolean): number {
    const { cells, offset } = this;
    this.offset = isDetached ? cells[0] + 1 : cells[0] - start.level;
    for (let frame: Frame | null = start; isDetached && frame !== null; frame = frame.parent)
      cells[this.offset + frame.level] = this.placeOf(frame);
    return offset;
  }

  leaveInterpreter(outerOffset: number, isDetached: boolean): void {
    // A thread's own frames may have returned, and their cells been used again. The scheduler shows what is left.
    if (isDetached) this.cells[0] = this.offset - 1;
    this.offset = outerOffset;
  }

  /** True if the frame was in that cell already, and so were those below it. */
  private remember(frame: Frame, cell: number): boolean {
    const { shown } = this;
    while (shown.length <= cell) shown.push(null);
    if (shown[cell] === frame) return true;
    shown[cell] = frame;
    this.lastShown = Math.max(this.lastShown, cell);
    return false;
  }

  private placeOf(frame: Frame): number {
    if (frame instanceof LuaFrame) return this.places.interpreted(frame.closure.routine)[frame.pc];
    return frame.native === null ? FixedPlace.Hidden : this.places.builtin(frame.native);
  }
}
