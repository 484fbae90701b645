import type { Prototype } from '../../runtime/bytecode/prototype.ts';
import type { Counters } from '../../runtime/tools/execution-counts.ts';
import type { Routine } from '../../runtime/vm/routine.ts';
import type { Label } from './flow.ts';
import { findLoops, type Loop } from './loop-structure.ts';

/** The slots of the state that an activation has before its registers. */
export const enum Slot {
  Closure = -3,
  Varargs = -2,
  /** Where a tangled loop goes on from. */
  Selector = -1,
}
export const HEADER_SLOTS = 3;

/** Where the results of a call go: `count` slots of the state from `first` on, or one list for `ALL`. */
export interface Destination {
  readonly first: number;
  readonly count: number;
  /** For a list: one value is expected, and stands there alone until the code reaches `done`. */
  readonly expectsOne: boolean;
  readonly done: Label;
}

/** One function's share of a compilation: the function itself, or a callee inlined in it. */
export class Activation {
  readonly routine: Routine;
  readonly prototype: Prototype;
  readonly caller: Activation | null;
  /** The slot of the state that register 0 has. */
  readonly base: number;
  /** Null when a return leaves the compiled function. */
  readonly destination: Destination | null;
  /** Tells it from other activations, and stays the same when a loop is compiled again. */
  readonly path: string;
  readonly depth: number;
  /** By their first instruction. */
  readonly loops: ReadonlyMap<number, Loop>;
  /** The loops around the instruction that is being translated, with the labels of their headers. */
  readonly openLoops = new Map<Loop, Label>();
  /** The targets of forward jumps. */
  readonly labels = new Map<number, Label>();
  pc = 0;
  /** Set once the code has counted the current instruction, for coverage. */
  counters: Counters | null = null;

  constructor(routine: Routine, caller: Activation | null, base: number, destination: Destination | null) {
    routine.prepare();
    this.routine = routine;
    this.prototype = routine.prototype;
    this.loops = findLoops(routine.prototype);
    this.caller = caller;
    this.base = base;
    this.destination = destination;
    this.path = caller === null ? '' : `${caller.path}/${caller.pc}:${routine.prototype.firstLine}`;
    this.depth = caller === null ? 0 : caller.depth + 1;
  }

  /** The first slot that is not in use before the instruction at `pc`. */
  endAt(pc: number): number {
    return this.base + this.prototype.liveRegisters[pc];
  }
}
