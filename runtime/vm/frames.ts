import type { Cell, Closure, Native } from '../values/functions.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { Cost } from './heap.ts';
import type { Continuation } from './suspension.ts';

export type Frame = LuaFrame | NativeFrame;

/** Besides values, registers hold the cells of captured locals, and lists of any number of results. */
export type Register = Value | Cell | Value[];

export class LuaFrame {
  closure: Closure;
  registers: Register[];
  varargs: Value[];
  /** The instruction that is running, or waiting for the frame above, or about to run. */
  pc = 0;
  parent: Frame | null = null;
  /** How many frames are below it. */
  level = 0;
  isTailCall = false;

  constructor(closure: Closure, registers: Register[], varargs: Value[]) {
    this.closure = closure;
    this.registers = registers;
    this.varargs = varargs;
  }
}

/** With more, recursion could use up the memory before it reaches the limit on calls. */
const MANY_VARARGS = 32;

/** A frame for a call with the `count` arguments from `source[first]` on. */
export function newFrame(
  closure: Closure,
  source: readonly Register[],
  first: number,
  count: number,
): LuaFrame {
  const { parameterCount, isVararg, blankRegisters } = closure.routine;
  if (blankRegisters.length === 0) closure.routine.prepare();
  const registers = blankRegisters.slice();
  const passed = count < parameterCount ? count : parameterCount;
  for (let index = 0; index < passed; index++) registers[index] = source[first + index];
  const varargs =
    isVararg && count > passed ? (source.slice(first + passed, first + count) as Value[]) : NO_VALUES;
  if (varargs.length > MANY_VARARGS) closure.routine.vm.heap.reserve(varargs.length, Cost.Slot);
  return new LuaFrame(closure, registers, varargs);
}

/** Only a `Builtin` frame is visible to Lua. The others are the runtime's own. */
export const enum Role {
  Builtin,
  /** Does part of the work of the frame below. */
  Helper,
  /** Runs the message handler of an `xpcall`. */
  Handler,
  // These interrupt the frame below, which takes no results from them.
  Hook,
  Collector,
  Debugger,
}

/** A built-in function has a frame only once it has been suspended. */
export class NativeFrame {
  readonly role: Role;
  readonly native: Native | null;
  readonly args: Value[];
  /** Without one, the frame returns whatever it is given. */
  continuation: Continuation | null;
  parent: Frame | null = null;
  level = 0;

  constructor(role: Role, native: Native | null, args: Value[], continuation: Continuation | null) {
    this.role = role;
    this.native = native;
    this.args = args;
    this.continuation = continuation;
  }

  get allowsYield(): boolean {
    return this.native === null ? this.role === Role.Helper : this.native.allowsYield;
  }
}

export function isVisible(frame: Frame): boolean {
  return frame instanceof LuaFrame || frame.role === Role.Builtin;
}

/** The frame at a level of the stack, as Lua counts them from `top`. */
export function frameAtLevel(top: Frame | null, level: number): Frame | null {
  let remaining = level;
  for (let frame = top; frame !== null; frame = frame.parent) {
    if (isVisible(frame) && remaining-- === 0) return frame;
  }
  return null;
}
