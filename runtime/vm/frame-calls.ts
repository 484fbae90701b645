/** The calls that an interpreted frame makes. */
import { ALL } from '../bytecode/opcodes.ts';
import { Closure, Native } from '../values/functions.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { call, callClosure, callNative, collectResults, followCallHandlers } from './calls.ts';
import { deliver } from './completion.ts';
import { kindOf, Saw } from './feedback.ts';
import { newFrame, type LuaFrame } from './frames.ts';
import { valuesFrom } from './instructions.ts';
import type { Routine } from './routine.ts';
import type { CallSite } from './sites.ts';
import type { Outcome, Suspended } from './suspension.ts';
import { NEVER } from './tiers.ts';
import { overflowError } from './unwinding.ts';
import type { Vm } from './vm.ts';

/** Counts a call. */
export function runsCompiled(routine: Routine): boolean {
  if (!routine.isCompiled && --routine.countdown < 0) {
    routine.countdown = NEVER;
    routine.vm.jit?.onHotFunction(routine);
  }
  return routine.isCompiled;
}

/** Gives the frame to go on from. */
export function callIterator(vm: Vm, frame: LuaFrame, base: number, depth: number): LuaFrame | Suspended {
  const { registers, pc } = frame;
  const { seen, sites } = frame.closure.routine;
  const iterator = registers[base] as Value;
  seen[pc] |= Saw.Outside | kindOf(registers[base + 1] as Value);
  recordCallee(sites[pc] as CallSite, iterator);
  if (iterator instanceof Closure && !runsCompiled(iterator.routine)) {
    return push(vm, frame, newFrame(iterator, registers, base + 1, 2));
  }
  const outcome = call(vm, iterator, valuesFrom(registers, base + 1, 2), depth);
  if (outcome === null) return null;
  deliver(frame, collectResults(vm, outcome));
  return frame;
}

function recordCallee(site: CallSite, callee: Value): void {
  site.record(callee instanceof Closure ? callee.routine : callee instanceof Native ? callee : null);
}

function push(vm: Vm, caller: LuaFrame, callee: LuaFrame): LuaFrame | Suspended {
  if (caller.level >= vm.thread.levelLimit) return vm.raise(overflowError(vm.thread));
  callee.parent = caller;
  callee.level = caller.level + 1;
  return callee;
}

export const enum TailCall {
  /** The frame has been left, and its callee was suspended. */
  Suspended,
}

/** Gives the frame to go on from, or the results of a tail call that has left this frame. */
export function callFromFrame(
  vm: Vm,
  frame: LuaFrame,
  base: number,
  argumentCount: number,
  resultCount: number,
  isTail: boolean,
  depth: number,
): LuaFrame | Value[] | TailCall | Suspended {
  const { registers } = frame;
  let callee = registers[base] as Value;
  recordCallee(frame.closure.routine.sites[frame.pc] as CallSite, callee);
  let args =
    argumentCount < 0 || !(callee instanceof Closure) ? valuesFrom(registers, base + 1, argumentCount) : null;
  if (!(callee instanceof Closure)) {
    if (callee instanceof Native)
      return callBuiltin(vm, frame, callee, args ?? NO_VALUES, base, resultCount, depth);
    const target = followCallHandlers(vm, callee, args ?? NO_VALUES);
    if (target === null) return null;
    if (target.callee instanceof Native)
      return callBuiltin(vm, frame, target.callee, target.args, base, resultCount, depth);
    callee = target.callee;
    args = target.args;
  }

  if (vm.isHooked || !runsCompiled(callee.routine)) {
    const next =
      args === null
        ? newFrame(callee, registers, base + 1, argumentCount)
        : newFrame(callee, args, 0, args.length);
    return isTail ? replace(frame, next) : push(vm, frame, next);
  }
  const outcome =
    args === null
      ? callWithRegisters(vm, callee, registers as Value[], base + 1, argumentCount, depth)
      : callClosure(vm, callee, args, depth);
  if (isTail) {
    if (outcome !== null) return collectResults(vm, outcome);
    (vm.outermost as LuaFrame).isTailCall = true;
    return TailCall.Suspended;
  }
  if (outcome === null) return null;
  if (resultCount === 0 || resultCount === 1) return resumeWith(frame, base, outcome);
  deliver(frame, collectResults(vm, outcome));
  return frame;
}

function callWithRegisters(
  vm: Vm,
  callee: Closure,
  registers: Value[],
  first: number,
  count: number,
  depth: number,
): Outcome {
  const { entry } = callee.routine;
  if (count === 1) return entry(callee, depth, registers[first]);
  if (count === 2) return entry(callee, depth, registers[first], registers[first + 1]);
  return callClosure(vm, callee, valuesFrom(registers, first, count), depth);
}

function callBuiltin(
  vm: Vm,
  frame: LuaFrame,
  native: Native,
  args: Value[],
  base: number,
  resultCount: number,
  depth: number,
): LuaFrame | Suspended {
  const result = callNative(vm, native, args, depth);
  if (result === null) return null;
  if (!Array.isArray(result) && resultCount !== ALL && resultCount <= 1)
    return resumeWith(frame, base, result);
  deliver(frame, Array.isArray(result) ? result : [result]);
  return frame;
}

function resumeWith(frame: LuaFrame, register: number, result: Value): LuaFrame {
  frame.registers[register] = result;
  frame.pc++;
  return frame;
}

/** The frame keeps its identity, since it may be the base of detached frames. */
function replace(frame: LuaFrame, { closure, registers, varargs }: LuaFrame): LuaFrame {
  frame.closure = closure;
  frame.registers = registers;
  frame.varargs = varargs;
  frame.pc = 0;
  frame.isTailCall = true;
  return frame;
}
