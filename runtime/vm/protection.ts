/** `pcall`, `xpcall`, and their counterpart for built-ins. */
import { MAX_CALL_DEPTH } from '../limits.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { call, collectResults } from './calls.ts';
import { LuaFrame, NativeFrame, Role } from './frames.ts';
import { Request, type Continuation, type Outcome, type Suspended } from './suspension.ts';
import type { Task } from './tasks.ts';
import type { Vm } from './vm.ts';

/** Marks a frame at which errors stop. */
export class Protection implements Continuation {
  readonly handler: Value;

  constructor(handler: Value) {
    this.handler = handler;
  }

  resume(_vm: Vm, results: Value[]): Value[] {
    return [true, ...results];
  }
}

const WITHOUT_HANDLER = new Protection(undefined);

/** The body of `pcall`, and with a handler of `xpcall`. The built-in must allow yields. */
export function protectedCall(vm: Vm, callee: Value, args: Value[], handler: Value): Value[] | Suspended {
  const outcome = call(vm, callee, args, vm.depth);
  if (outcome !== null)
    return vm.resultCount === 1 ? [true, outcome] : [true, ...collectResults(vm, outcome)];
  const error = catchError(vm, handler);
  return error === null ? null : [false, error];
}

/** The error of a protected call that was suspended. If it is not caught here, the call gets its continuation. */
export function catchError(vm: Vm, handler: Value): Outcome {
  if (handler === undefined && vm.error !== null && canCatchAtOnce(vm, vm.error.level)) {
    const value = vm.error.resolve(vm, vm.innermost);
    vm.error = null;
    return value;
  }
  vm.continuation = handler === undefined ? WITHOUT_HANDLER : new Protection(handler);
  return null;
}

/** Whether the frames between the error and here can just be dropped, which spares the callers' compiled code. */
function canCatchAtOnce(vm: Vm, level: number): boolean {
  if (vm.request !== Request.Error || (vm.observers?.traps ?? null) !== null) return false;
  // After an overflow, only the unwinder knows whether this call is low enough to restore the limit.
  if (vm.thread.levelLimit > MAX_CALL_DEPTH) return false;
  let visible = 0;
  for (let frame = vm.innermost; frame !== null; frame = frame.parent) {
    if (frame instanceof LuaFrame) {
      if (frame.closure.routine.prototype.cleanups.length > 0) return false;
    } else if (frame.role !== Role.Builtin || frame.continuation instanceof Protection) {
      return false;
    }
    visible++;
  }
  return visible > Math.max(level, 0);
}

/** Gives what `xpcall` would. */
export function* tryCall(vm: Vm, callee: Value, args: Value[], handler: Value = undefined): Task<Value[]> {
  const results = protectedCall(vm, callee, args, handler);
  if (results !== null) return results;
  vm.link(new NativeFrame(Role.Helper, null, NO_VALUES, vm.continuation));
  vm.continuation = null;
  return yield;
}
