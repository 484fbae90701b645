/**
 * A built-in that calls Lua is a generator. It calls directly, and yields only when the call is suspended;
 * the call's results come back as the value of the `yield`.
 */
import { NO_VALUES, type Value } from '../values/value.ts';
import { call, collectResults } from './calls.ts';
import { NativeFrame, type Role } from './frames.ts';
import { Request, type Continuation, type NativeResult, type Outcome } from './suspension.ts';
import type { Vm } from './vm.ts';

export type Task<Result = NativeResult> = Generator<void, Result, Value[]>;

class TaskContinuation implements Continuation {
  private readonly task: Task;

  constructor(task: Task) {
    this.task = task;
  }

  resume(vm: Vm, results: Value[]): NativeResult {
    const step = this.task.next(results);
    if (step.done) return step.value;
    vm.continuation = this;
    return null;
  }
}

/** For a built-in's body to return. */
export function runTask(vm: Vm, task: Task): NativeResult {
  return new TaskContinuation(task).resume(vm, NO_VALUES);
}

/** A hidden frame that starts the task when the scheduler reaches it. */
export function taskFrame(role: Role, task: Task, roots: Value[] = NO_VALUES): NativeFrame {
  return new NativeFrame(role, null, roots, new TaskContinuation(task));
}

/** The first result of a call or an operation, waited for if need be. Hot loops write this out instead. */
export function* settle(outcome: Outcome): Task<Value> {
  return outcome === null ? (yield)[0] : outcome;
}

/** Every result of a call. */
export function* callForAll(vm: Vm, callee: Value, args: Value[]): Task<Value[]> {
  const outcome = call(vm, callee, args, vm.depth);
  return outcome === null ? yield : collectResults(vm, outcome);
}

/** Afterwards each thread's `top` leads to all of its frames, the built-in's own included. */
export function* unwindAll(vm: Vm): Task<void> {
  vm.suspend(Request.UnwindAll);
  yield;
}
