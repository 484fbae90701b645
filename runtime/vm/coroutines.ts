import { MAX_NESTING } from '../limits.ts';
import type { Thread } from '../values/thread.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { LuaError } from './errors.ts';
import { refreshHookState } from './hooks.ts';
import { runThread, Stop } from './scheduler.ts';
import { Request, type Continuation, type NativeResult, type Suspended } from './suspension.ts';
import type { Vm } from './vm.ts';

/** The body of `coroutine.resume`, or of a function from `coroutine.wrap`. */
export function resume(vm: Vm, thread: Thread, args: Value[], isWrapped: boolean): NativeResult {
  if (thread.status !== 'suspended') {
    return fail(
      vm,
      `cannot resume ${thread.status === 'dead' ? 'dead' : 'non-suspended'} coroutine`,
      isWrapped,
    );
  }
  const resumer = vm.thread;
  if (resumer.nesting >= MAX_NESTING) return fail(vm, 'C stack overflow', isWrapped);
  resumer.status = 'normal';
  thread.status = 'running';
  thread.resumer = resumer;
  thread.nesting = resumer.nesting + 1;
  return proceed(vm, thread, args, isWrapped);
}

/** The body of `coroutine.yield`. The scheduler refuses it where it is not allowed. */
export function yieldValues(vm: Vm, values: Value[]): Suspended {
  vm.transfer = values;
  return vm.suspend(Request.Yield);
}

/** The coroutine runs on top of its resumer's JavaScript frames, so a switch leaves those compiled. */
function proceed(vm: Vm, thread: Thread, values: Value[] | null, isWrapped: boolean): NativeResult {
  const resumer = vm.thread;
  switchTo(vm, thread);
  const stop = runThread(vm, thread, values, vm.depth);
  switchTo(vm, resumer);
  if (stop === Stop.Unwinding) {
    vm.continuation = new Resumption(thread, isWrapped);
    return vm.suspend(Request.UnwindAll);
  }
  resumer.status = 'running';
  thread.status = stop === Stop.Yielded ? 'suspended' : 'dead';
  thread.resumer = null;
  if (vm.collector.isNeeded) vm.collector.noteRun(thread);
  const results = vm.transfer;
  vm.transfer = NO_VALUES;
  if (stop === Stop.Failed) return fail(vm, results[0], isWrapped);
  if (isWrapped) return results;
  return results.length === 1 ? [true, results[0]] : [true, ...results];
}

export function switchTo(vm: Vm, thread: Thread): void {
  vm.thread = thread;
  if (vm.isHooked || thread.hook !== null) refreshHookState(vm);
}

function fail(vm: Vm, error: Value, isWrapped: boolean): NativeResult {
  return isWrapped ? vm.raise(new LuaError(error, 1)) : [false, error];
}

class Resumption implements Continuation {
  private readonly thread: Thread;
  private readonly isWrapped: boolean;

  constructor(thread: Thread, isWrapped: boolean) {
    this.thread = thread;
    this.isWrapped = isWrapped;
  }

  resume(vm: Vm): NativeResult {
    return proceed(vm, this.thread, null, this.isWrapped);
  }
}
