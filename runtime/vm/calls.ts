/** Calling any value, from either tier or from a built-in. Nothing here throws for a Lua error. */
import { STACK_BUDGET } from '../limits.ts';
import { Closure, Native } from '../values/functions.ts';
import { isAnyTable, isFunction, NO_VALUES, type LuaFunction, type Value } from '../values/value.ts';
import { Culprit, operandError, toLuaError } from './errors.ts';
import { NativeFrame, newFrame, Role } from './frames.ts';
import { linkCallHook } from './hooks.ts';
import { runDetached } from './interpreter.ts';
import { displayTypeName, Event, metamethodOf } from './metamethods.ts';
import {
  Request,
  type Continuation,
  type NativeResult,
  type Outcome,
  type Results,
  type Suspended,
} from './suspension.ts';
import type { Vm } from './vm.ts';

/** Estimated bytes of JavaScript stack for a built-in and the functions that lead to it. */
const NATIVE_FRAME_BYTES = 600;
/** More arguments than this would take too much JavaScript stack, so they go to a heap frame. */
export const MAX_SPREAD = 32;

/** Calls a value, which may keep `args`. */
export function call(vm: Vm, callee: Value, args: Value[], depth: number): Outcome {
  if (callee instanceof Closure) return callClosure(vm, callee, args, depth);
  if (callee instanceof Native) return callBuiltin(vm, callee, args, depth);
  const target = followCallHandlers(vm, callee, args);
  return target === null ? null : call(vm, target.callee, target.args, depth);
}

export function call1(vm: Vm, callee: Value, first: Value, depth: number): Outcome {
  return callee instanceof Closure
    ? callee.routine.entry(callee, depth, first)
    : call(vm, callee, [first], depth);
}

export function call2(vm: Vm, callee: Value, first: Value, second: Value, depth: number): Outcome {
  if (callee instanceof Closure) return callee.routine.entry(callee, depth, first, second);
  return call(vm, callee, [first, second], depth);
}

export function callClosure(vm: Vm, callee: Closure, args: Value[], depth: number): Outcome {
  const { entry } = callee.routine;
  switch (args.length) {
    case 0:
      return entry(callee, depth);
    case 1:
      return entry(callee, depth, args[0]);
    case 2:
      return entry(callee, depth, args[0], args[1]);
    case 3:
      return entry(callee, depth, args[0], args[1], args[2]);
    default:
      if (args.length <= MAX_SPREAD) return entry(callee, depth + args.length * 8, ...args);
      return runDetached(vm, newFrame(callee, args, 0, args.length), depth);
  }
}

/** The function that calling any other value leads to, with its arguments. */
export function followCallHandlers(
  vm: Vm,
  value: Value,
  args: Value[],
): { callee: LuaFunction; args: Value[] } | Suspended {
  const callee = metamethodOf(vm, value, Event.Call);
  if (isFunction(callee)) return { callee, args: [value, ...args] };
  return vm.raise(operandError(`attempt to call a ${displayTypeName(vm, value)} value`, Culprit.First));
}

export function callBuiltin(vm: Vm, native: Native, args: Value[], depth: number): Outcome {
  return toOutcome(vm, callNative(vm, native, args, depth));
}

export function callNative(vm: Vm, native: Native, args: Value[], depth: number): NativeResult {
  if (depth > STACK_BUDGET || vm.isHooked) return postpone(vm, native, args);
  if (vm.meter !== null) vm.meter.spend(workFor(args));
  const outerDepth = vm.depth;
  vm.depth = depth + NATIVE_FRAME_BYTES;
  const mirror = vm.observers?.mirror;
  const top = mirror?.pushBuiltin(native) ?? 0;
  let result: NativeResult;
  try {
    result = native.body(vm, args);
  } catch (thrown) {
    result = vm.raise(toLuaError(thrown));
  }
  mirror?.popTo(top);
  vm.depth = outerDepth;
  if (result === null) return vm.link(new NativeFrame(Role.Builtin, native, args, takeContinuation(vm)));
  return vm.hasStaleCode ? returnAfterUnwinding(vm, result) : result;
}

/** A built-in may read all of its first argument, and all of its list. */
function workFor(args: Value[]): number {
  const subject = args.length > 0 ? args[0] : undefined;
  const size = typeof subject === 'string' || isAnyTable(subject) ? subject.length : 0;
  return 1 + args.length + (size >> 4);
}

export function takeContinuation(vm: Vm): Continuation | null {
  const { continuation } = vm;
  vm.continuation = null;
  return continuation;
}

/** Leaves the call to the scheduler, which has an empty JavaScript stack and runs hooks. */
function postpone(vm: Vm, native: Native, args: Value[]): Suspended {
  vm.suspend(Request.Continue);
  if (vm.isHooked) linkCallHook(vm);
  return vm.link(new NativeFrame(Role.Builtin, native, args, { resume: () => native.body(vm, args) }));
}

/** Gives the caller its results, but in the interpreter, with no compiled code left on any stack. */
export function returnAfterUnwinding(vm: Vm, results: Results): Suspended {
  vm.suspend(Request.UnwindAll);
  return vm.link(new NativeFrame(Role.Helper, null, NO_VALUES, { resume: () => results }));
}

function toOutcome(vm: Vm, result: NativeResult): Outcome {
  if (Array.isArray(result)) return returnList(vm, result);
  vm.resultCount = 1;
  return result;
}

export function returnList(vm: Vm, values: Value[]): Value {
  const { results } = vm;
  const count = (vm.resultCount = values.length);
  for (let index = 1; index < count; index++) results[index] = values[index];
  return count > 0 ? values[0] : undefined;
}

/** Every result of the call that has just given `first`, as a new list. */
export function collectResults(vm: Vm, first: Value): Value[] {
  const count = vm.resultCount;
  if (count === 1) return [first];
  if (count === 2) return [first, vm.results[1]];
  const values = vm.results.slice(0, count);
  if (count > 0) values[0] = first;
  return values;
}
