/** How the host runs Lua code. */
import { afterFirst } from '../lib/arguments.ts';
import { MAX_CALL_DEPTH } from '../limits.ts';
import { Native, type NativeBody } from '../values/functions.ts';
import { numberToString } from '../values/number-text.ts';
import { isNumber } from '../values/numbers.ts';
import type { Thread } from '../values/thread.ts';
import { NO_VALUES, typeName, type Value } from '../values/value.ts';
import { refreshHookState } from './hooks.ts';
import { Event, metamethodOf } from './metamethods.ts';
import { protectedCall, tryCall } from './protection.ts';
import { runThread } from './scheduler.ts';
import type { NativeResult } from './suspension.ts';
import { runTask, unwindAll, type Task } from './tasks.ts';
import { traceback } from './traceback.ts';
import type { Vm } from './vm.ts';

export type HostCallResult =
  | { readonly ok: true; readonly values: Value[] }
  | { readonly ok: false; readonly error: Value; readonly message: string; readonly traceback: string };

/** A protected call, whose error is described while its frames are still there. */
export class HostCall {
  readonly body: NativeBody;
  private report: { message: string; traceback: string } | undefined;

  constructor(vm: Vm, callee: Value, args: Value[]) {
    const handler = new Native('host.handler', (_, [error]) => runTask(vm, this.describe(vm, error)));
    // V8 would put a function literal that is assigned to a property in old space.
    const body = (): NativeResult => protectedCall(vm, callee, args, handler);
    this.body = body;
  }

  /** From what the body gave. */
  result(results: Value[]): HostCallResult {
    if (results[0]) return { ok: true, values: afterFirst(results) };
    const error = results[1];
    return { ok: false, error, ...(this.report ?? { message: plainErrorText(error), traceback: '' }) };
  }

  private *describe(vm: Vm, error: Value): Task {
    yield* unwindAll(vm);
    this.report = { traceback: traceback(vm, vm.thread.top, 1), message: yield* errorText(vm, error) };
    return error;
  }
}

/** Calls a function on the main thread, which must be idle. */
export function callFromHost(vm: Vm, callee: Value, args: Value[]): HostCallResult {
  const call = new HostCall(vm, callee, args);
  return call.result(runOnMainThread(vm, call.body));
}

/** Runs every finalizer that is left, as the reference does when it closes a state. */
export function closeVm(vm: Vm): void {
  runOnMainThread(vm, () => runTask(vm, vm.collector.finalizeAll()));
}

/**
 * Makes the engine idle after the host has cut a call short at an arbitrary point. The coroutines that were
 * running are dead, and the main thread loses its hook, as in the reference.
 */
export function abandonCall(vm: Vm): void {
  const { mainThread } = vm;
  abandonThreads(vm, vm.thread, mainThread);
  mainThread.status = 'running';
  vm.thread = mainThread;
  vm.depth = 0;
  vm.hasStaleCode = false;
  refreshHookState(vm);
}

/** Ends `innermost` and its resumers, as far as `root`. */
export function abandonThreads(vm: Vm, innermost: Thread, root: Thread): void {
  for (let thread = innermost; ;) {
    const { resumer } = thread;
    thread.status = 'dead';
    thread.body = undefined;
    thread.top = thread.barrier = thread.resumer = thread.hook = thread.hookedFrame = null;
    thread.isInHook = false;
    thread.levelLimit = MAX_CALL_DEPTH;
    if (thread === root) break;
    thread = resumer ?? root;
  }
  vm.innermost = vm.outermost = vm.error = vm.continuation = null;
  vm.transfer = NO_VALUES;
  vm.collector.endFinalizer();
  vm.heap.demandAttention();
}

function runOnMainThread(vm: Vm, body: NativeBody): Value[] {
  const { mainThread } = vm;
  // An exit request may have left anything half done.
  vm.thread = mainThread;
  mainThread.top = mainThread.barrier = null;
  mainThread.status = 'running';
  mainThread.body = new Native('host', body);
  runThread(vm, mainThread, [], 0);
  const results = vm.transfer;
  vm.transfer = NO_VALUES;
  return results;
}

function* errorText(vm: Vm, error: Value): Task<string> {
  const handler = typeof error === 'string' ? undefined : metamethodOf(vm, error, Event.ToString);
  if (handler === undefined) return plainErrorText(error);
  const [, text] = yield* tryCall(vm, handler, [error]);
  return typeof text === 'string' ? text : plainErrorText(error);
}

function plainErrorText(error: Value): string {
  if (typeof error === 'string') return error;
  return isNumber(error) ? numberToString(error) : `(error object is a ${typeName(error)} value)`;
}
