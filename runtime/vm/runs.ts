/** Calls from a host that may nest within host functions, wait for promises, and be cut short by a limit. */
import { MAX_NESTING } from '../limits.ts';
import { Native } from '../values/functions.ts';
import { Thread } from '../values/thread.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { switchTo } from './coroutines.ts';
import { abandonThreads, HostCall, type HostCallResult } from './host-calls.ts';
import { runThread, Stop } from './scheduler.ts';
import { unwindAll, type Task } from './tasks.ts';
import type { Vm } from './vm.ts';

/** Estimated bytes of JavaScript stack for a host function and the way back into Lua. */
const NESTED_RUN_BYTES = 1500;
const TOO_DEEP = 'C stack overflow';

export type Settled = { readonly ok: boolean; readonly value: unknown };

export class Run {
  readonly canWait: boolean;
  /** The main thread, unless another run has that. */
  readonly root: Thread;
  /** The innermost coroutine of a waiting run. */
  waiting: { readonly thread: Thread; readonly promise: Promise<unknown> } | null = null;
  private readonly vm: Vm;
  private readonly call: HostCall;
  private millisecondsSpent = 0;

  constructor(vm: Vm, callee: Value, args: Value[], canWait: boolean) {
    const isMainFree = vm.run === null && !vm.roots.has(vm.mainThread);
    this.vm = vm;
    this.canWait = canWait;
    this.call = new HostCall(vm, callee, args);
    this.root = isMainFree ? vm.mainThread : new Thread(undefined);
    this.root.status = 'running';
    this.root.body = new Native('host', this.call.body);
  }

  /** A promise means that the run waits, and is to proceed again when that has settled. May throw `LimitExceeded`. */
  proceed(): HostCallResult | Promise<unknown> {
    const { vm, root } = this;
    const { run: outer, thread, depth, staleUnwindings, meter } = vm;
    root.nesting = outer === null ? 0 : thread.nesting + 1;
    if (root.nesting >= MAX_NESTING) return { ok: false, error: TOO_DEEP, message: TOO_DEEP, traceback: '' };
    const startedAt = this.canWait && meter !== null ? performance.now() : 0;
    if (outer === null) meter?.start(this.millisecondsSpent);
    else vm.nestedRuns++;
    vm.run = this;
    this.waiting = null;
    switchTo(vm, root);
    try {
      const stop = runThread(vm, root, NO_VALUES.slice(), outer === null ? 0 : depth + NESTED_RUN_BYTES);
      if (stop === Stop.Waiting) return this.pause(startedAt);
      const values = vm.transfer;
      vm.transfer = NO_VALUES;
      this.end();
      return this.call.result(values);
    } catch (thrown) {
      abandonThreads(vm, vm.thread, root);
      this.end();
      throw thrown;
    } finally {
      if (outer !== null) vm.nestedRuns--;
      // The compiled code of the outer run has yet to leave the stack.
      if (outer !== null && vm.staleUnwindings !== staleUnwindings) vm.hasStaleCode = true;
      vm.run = outer;
      vm.depth = depth;
      switchTo(vm, thread);
    }
  }

  /** Ends a waiting run. Its `defer` blocks do not run. */
  abandon(): void {
    if (this.waiting === null) return;
    abandonThreads(this.vm, this.waiting.thread, this.root);
    this.waiting = null;
    this.end();
  }

  private pause(startedAt: number): Promise<unknown> {
    if (startedAt > 0) this.millisecondsSpent += performance.now() - startedAt;
    this.vm.roots.add(this.root);
    return this.waiting?.promise ?? Promise.resolve();
  }

  private end(): void {
    const { vm, root } = this;
    vm.roots.delete(root);
    root.status = root === vm.mainThread ? 'running' : 'dead';
  }
}

/** For a built-in. Gives nothing if the present run cannot wait. */
export function* waitFor(vm: Vm, promise: PromiseLike<unknown>): Task<Settled | undefined> {
  const { run, thread } = vm;
  if (run === null || !run.canWait) return undefined;
  let settled: Settled | undefined;
  const note =
    (ok: boolean) =>
    (value: unknown): void =>
      void (settled = { ok, value });
  run.waiting = { thread, promise: Promise.resolve(promise).then(note(true), note(false)) };
  yield* unwindAll(vm);
  return settled;
}
