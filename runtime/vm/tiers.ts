/** What the runtime asks of a JIT. */
import type { CompiledSearch } from '../lib/string/matcher.ts';
import type { Step } from '../lib/string/pattern-parser.ts';
import type { JitListener } from '../tools/jit-log.ts';
import type { Closure } from '../values/functions.ts';
import type { Value } from '../values/value.ts';
import type { LuaFrame } from './frames.ts';
import type { Meter } from './meter.ts';
import type { Routine } from './routine.ts';
import type { LoopSite } from './sites.ts';
import type { Outcome, Suspended } from './suspension.ts';

/** How every Lua function is called. `depth` estimates the bytes of JavaScript stack in use. */
export type Entry = (closure: Closure, depth: number, ...args: Value[]) => Outcome;

/**
 * Runs a loop from the start of an iteration, and gives the frame to go on from. When it is suspended, the
 * frames above this one are linked already.
 */
export type LoopCode = (frame: LuaFrame, depth: number) => LuaFrame | Suspended;

/** A countdown that never ends, yet is a small integer to V8. */
export const NEVER = 2 ** 30 - 1;

export interface JitSettings {
  isEnabled: boolean;
  /** Hot code is compiled without being asked for. */
  isAutomatic: boolean;
  /** Calls of a function before it is compiled; 0 compiles it at its first call. */
  callThreshold: number;
  /** Iterations of a loop before it is compiled. */
  loopThreshold: number;
  /** From 1 on, each compilation is reported on standard error; from 2 on, with its code. */
  verbosity: number;
  /** A fault in the JIT itself ends the program, instead of leaving the code to the interpreter. */
  validates: boolean;
}

export interface Jit {
  readonly settings: JitSettings;
  readonly listeners: Set<JitListener>;
  /** How often a guard has failed. */
  readonly failures: number;
  /** The routine's countdown has ended. Gives it compiled code, or a new countdown. */
  onHotFunction(routine: Routine): void;
  /** The countdown of the loop that starts at `start` has ended. Gives it compiled code, or a new countdown. */
  onHotLoop(routine: Routine, start: number, site: LoopSite): void;
  /** Compiles now, however little is known. False if the function cannot be compiled. */
  compile(routine: Routine): boolean;
  /** Null if the pattern is left to the matcher. */
  compileSearch(first: Step, isAnchored: boolean, meter: Meter | null): CompiledSearch | null;
  /** The JavaScript that the function has, or would get. */
  listing(routine: Routine): string;
  /** The JavaScript of the unit that the log gives this number, while that is still in memory. */
  unitListing(number: number): string | undefined;
}
