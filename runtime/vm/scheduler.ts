/** Runs a thread from its heap frames, and answers the requests that suspend it. */
import { STACK_BUDGET } from '../limits.ts';
import type { Thread } from '../values/thread.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { call, collectResults, takeContinuation } from './calls.ts';
import { deliver } from './completion.ts';
import { operationError, toLuaError } from './errors.ts';
import { LuaFrame, NativeFrame, Role, type Frame } from './frames.ts';
import { interruptForHooks, interruptForReturnHook } from './hooks.ts';
import { interpret } from './interpreter.ts';
import { Request, type NativeResult, type Suspended } from './suspension.ts';
import { Handling, overflowError, popFrame, propagate } from './unwinding.ts';
import type { Vm } from './vm.ts';

/** Why `runThread` came back. Results, yielded values or the error are in `vm.transfer`. */
export const enum Stop {
  Returned,
  Yielded,
  Failed,
  /** Its resumer must unwind as well, and then run it again. */
  Unwinding,
  /** Its run waits for a promise. */
  Waiting,
}

/** Estimated bytes of JavaScript stack. */
const SCHEDULER_FRAME_BYTES = 200;

/** `given` goes to the frame that waits on top, or to the body of a new thread. */
export function runThread(vm: Vm, thread: Thread, given: Value[] | null, baseDepth: number): Stop {
  const depth = baseDepth + SCHEDULER_FRAME_BYTES;
  const floor = vm.observers?.mirror?.enterThread(thread.resumer === null && vm.nestedRuns === 0) ?? 0;
  let values = given;
  let hasReturned = false;
  for (;;) {
    const frame = thread.top;
    vm.observers?.mirror?.showThread(frame, floor, hasReturned);
    if (frame instanceof LuaFrame) {
      values = runLuaFrame(vm, frame, values, depth);
    } else if (frame !== null) {
      const results = runNativeFrame(vm, thread, frame, values ?? NO_VALUES, depth);
      if (results !== null && frame.role >= Role.Hook) {
        values = null;
        continue;
      }
      values = results;
    } else if (thread.body !== undefined) {
      values = start(vm, thread, values ?? NO_VALUES, depth);
    } else {
      vm.transfer = values ?? NO_VALUES;
      return Stop.Returned;
    }
    hasReturned = values !== null;
    if (hasReturned) continue;

    attachSuspended(vm, thread);
    const isRoot = thread.resumer === null;
    if (vm.request === Request.Yield) {
      if (thread.barrier === null && !isRoot) return Stop.Yielded;
      const place = isRoot ? 'from outside a coroutine' : 'across a C-call boundary';
      vm.raise(operationError(`attempt to yield ${place}`));
    } else if (vm.request !== Request.Error) {
      // A coroutine that was resumed from deep in the JavaScript stack needs its resumers to make room.
      if (vm.request === Request.UnwindAll || depth > STACK_BUDGET * 0.75) {
        if (!isRoot) return Stop.Unwinding;
        if (vm.hasStaleCode) vm.staleUnwindings++;
        vm.hasStaleCode = false;
        if (vm.run !== null && vm.run.waiting !== null) return Stop.Waiting;
      }
      if (thread.top === null || thread.top.level <= thread.levelLimit) continue;
      vm.raise(overflowError(thread));
    }
    const handling = propagate(vm, thread);
    if (handling === Handling.Uncaught) return Stop.Failed;
    values = handling === Handling.Caught ? vm.transfer : null;
  }
}

function start(vm: Vm, thread: Thread, args: Value[], depth: number): Value[] | Suspended {
  const { body } = thread;
  thread.body = undefined;
  const outcome = call(vm, body, args, depth);
  return outcome === null ? null : collectResults(vm, outcome);
}

function runLuaFrame(vm: Vm, frame: LuaFrame, values: Value[] | null, depth: number): Value[] | Suspended {
  if (values !== null) deliver(frame, values);
  if (vm.isHooked && interruptForHooks(vm, frame)) return null;
  const outcome = interpret(vm, frame, null, depth);
  return outcome === null ? null : collectResults(vm, outcome);
}

/** The frame stays on top while its continuation runs, so that the debug library sees it. */
function runNativeFrame(
  vm: Vm,
  thread: Thread,
  frame: NativeFrame,
  values: Value[],
  depth: number,
): Value[] | Suspended {
  const result = frame.continuation === null ? values : resumeContinuation(vm, frame, values, depth);
  if (result === null) return null;
  const results = Array.isArray(result) ? result : [result];
  if (vm.isHooked && interruptForReturnHook(vm, frame, results)) return null;
  if (vm.hasStaleCode) {
    frame.continuation = { resume: (): Value[] => results };
    return vm.suspend(Request.UnwindAll);
  }
  popFrame(thread, frame);
  return results;
}

function resumeContinuation(vm: Vm, frame: NativeFrame, values: Value[], depth: number): NativeResult {
  const outerDepth = vm.depth;
  vm.depth = depth;
  let result: NativeResult;
  try {
    result = frame.continuation?.resume(vm, values);
  } catch (thrown) {
    result = vm.raise(toLuaError(thrown));
  }
  vm.depth = outerDepth;
  if (result === null) frame.continuation = takeContinuation(vm);
  return result;
}

/** Puts the frames of the suspension on top of the thread's, and gives them their levels. */
function attachSuspended(vm: Vm, thread: Thread): void {
  const { innermost, outermost } = vm;
  if (innermost === null || outermost === null) return;
  const below = thread.top;
  outermost.parent = below;
  let level = below === null ? 0 : below.level;
  for (let frame: Frame | null = innermost; frame !== below && frame !== null; frame = frame.parent) level++;
  const hadBarrier = thread.barrier !== null;
  for (let frame: Frame | null = innermost; frame !== below && frame !== null; frame = frame.parent) {
    frame.level = level--;
    if (!hadBarrier && frame instanceof NativeFrame && !frame.allowsYield) thread.barrier = frame;
  }
  thread.top = innermost;
  vm.innermost = vm.outermost = null;
}
