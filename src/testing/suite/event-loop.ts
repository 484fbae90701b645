/**
 * Runs an asynchronous function, with the coroutines and timers that it starts, until nothing is left to do.
 * The clock is simulated: when all are waiting, it jumps to the next timer.
 */
import { Closure, Native } from '../../../runtime/values/functions.ts';
import { Thread } from '../../../runtime/values/thread.ts';
import { isTruthy, NO_VALUES, type Value } from '../../../runtime/values/value.ts';
import { resume, yieldValues } from '../../../runtime/vm/coroutines.ts';
import { LuaError, runtimeError } from '../../../runtime/vm/errors.ts';
import { tryCall } from '../../../runtime/vm/protection.ts';
import type { NativeResult } from '../../../runtime/vm/suspension.ts';
import { callForAll, runTask, type Task } from '../../../runtime/vm/tasks.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import type { Caller } from './caller.ts';

interface Wakeup {
  readonly time: number;
  readonly thread: Thread;
  readonly values: Value[];
}

/** For the meter: a switch between coroutines is worth several steps. */
const STEPS_PER_WAKEUP = 16;

function yieldingNative(name: string, body: Native['body'], upvalues?: Value[]): Native {
  return Object.assign(new Native(name, body, upvalues), { allowsYield: true });
}

export class EventLoop {
  now = 0;
  /** In order of time, and then of arrival. */
  private wakeups: Wakeup[] = [];
  private readonly threads = new Set<Thread>();
  private firstError: { readonly value: Value } | undefined;
  private isDone = false;
  private hasEnded = false;
  private readonly vm: Vm;
  private readonly caller: Caller;

  constructor(vm: Vm, caller: Caller) {
    this.vm = vm;
    this.caller = caller;
  }

  /** A function with a parameter beyond `args` gets `done` there, and must call it. */
  *run(callee: Value, args: Value[]): Task<LuaError | undefined> {
    const { vm } = this;
    const takesDone = callee instanceof Closure && callee.routine.parameterCount > args.length;
    const done = new Native('done', (_, [error]) => runTask(vm, this.done(error)));
    const main = this.start(0, callee, takesDone ? [...args, done] : args);
    while (this.firstError === undefined) {
      const next = this.wakeups.shift();
      if (next === undefined) break;
      if (next.thread.status !== 'suspended') continue;
      vm.meter?.spend(STEPS_PER_WAKEUP);
      this.now = next.time;
      const wake = new Native('test.wake', () => resume(vm, next.thread, next.values, true));
      yield* callForAll(vm, wake, []);
    }
    this.hasEnded = true;
    if (this.firstError !== undefined) return new LuaError(this.firstError.value);
    if (main.status !== 'dead')
      return new LuaError('the test can never finish: it is waiting, and nothing is left to resume it');
    return takesDone && !this.isDone
      ? new LuaError('the test can never finish: nothing is left to call done')
      : undefined;
  }

  /** Each coroutine catches its own error, which would be lost if the user's code had resumed it. */
  start(delay: number, callee: Value, args: Value[]): Thread {
    const body = yieldingNative('test.task', (vm) => runTask(vm, this.guard(callee, args)), [
      callee,
      ...args,
    ]);
    const thread = new Thread(body);
    this.threads.add(thread);
    this.wake(thread, delay, []);
    return thread;
  }

  cancel(thread: Thread): void {
    this.wakeups = this.wakeups.filter((wakeup) => wakeup.thread !== thread);
    this.threads.delete(thread);
  }

  sleep(seconds: number): NativeResult {
    this.wake(this.runningThread('sleep'), seconds, []);
    return yieldValues(this.vm, []);
  }

  /** Calls `starter` with a callback, and gives the arguments of the first call of that. */
  *await(starter: Value): Task {
    const { vm } = this;
    const thread = this.runningThread('await');
    let isCalled = false;
    const callback = new Native('test.callback', (_, values) => {
      if (!isCalled) this.wake(thread, 0, values);
      isCalled = true;
      return NO_VALUES;
    });
    yield* callForAll(vm, starter, [callback]);
    yieldValues(vm, []);
    return yield;
  }

  heldValues(): Value[] {
    return [...this.threads, ...this.wakeups.flatMap(({ values }) => values)];
  }

  private runningThread(name: string): Thread {
    if (this.threads.has(this.vm.thread)) return this.vm.thread;
    throw runtimeError(`'${name}' cannot suspend this coroutine; start it with 'spawn'`);
  }

  private wake(thread: Thread, delay: number, values: Value[]): void {
    const time = this.now + delay;
    const index = this.wakeups.findLastIndex((earlier) => earlier.time <= time) + 1;
    this.wakeups.splice(index, 0, { time, thread, values });
  }

  private *guard(callee: Value, args: Value[]): Task {
    const [isOk, value] = yield* tryCall(this.vm, callee, args, this.caller.handler);
    if (!isOk) this.firstError ??= { value };
    this.threads.delete(this.vm.thread);
    return NO_VALUES;
  }

  /** A mistake is noted and not raised, since the code under test may call its callbacks in protected mode. */
  private *done(error: Value): Task {
    if (this.hasEnded) throw runtimeError('done was called after its test had ended');
    if (isTruthy(error) || this.isDone) {
      const mistake = isTruthy(error)
        ? this.caller.failure(error, 0, undefined)
        : new LuaError('done was called twice');
      yield* this.guardRaise(mistake);
    }
    this.isDone = true;
    return NO_VALUES;
  }

  private *guardRaise(error: LuaError): Task<void> {
    const raise = new Native('test.raise', (vm) => vm.raise(error));
    const [, value] = yield* tryCall(this.vm, raise, [], this.caller.handler);
    this.firstError ??= { value };
  }
}
