/**
 * The one way out of running code. A function that cannot go on records a request and returns `null`; each
 * caller in turn links a heap frame for itself and returns `null` too, until the scheduler has the request
 * and the whole stack.
 */
import type { Value } from '../values/value.ts';
import type { Vm } from './vm.ts';

export type Suspended = null;

/** The first result of a call or an operation. `vm.resultCount` and `vm.results` tell of a call's others. */
export type Outcome = Value | Suspended;

/** One result, or a list of any number. */
export type Results = Value | Value[];
export type NativeResult = Results | Suspended;

export const enum Request {
  /** Carry on from the heap frames of this coroutine. */
  Continue,
  /** The same, but only once every coroutine has all of its frames on the heap. */
  UnwindAll,
  /** Pass `vm.transfer` to the resumer. */
  Yield,
  /** Raise `vm.error`. */
  Error,
}

/** The rest of a built-in function's work, given the results of the call that it was waiting for. */
export interface Continuation {
  resume(vm: Vm, results: Value[]): NativeResult;
}
