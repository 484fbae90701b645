/** Takes an error down the heap frames: the message handler first, then each cleanup, then the catcher. */
import { covers, type Cleanup } from '../bytecode/prototype.ts';
import { MAX_CALL_DEPTH, MAX_NESTING } from '../limits.ts';
import type { Thread } from '../values/thread.ts';
import { isTruthy, type Value } from '../values/value.ts';
import { call, call1, call2 } from './calls.ts';
import { finalError, LuaError, operationError } from './errors.ts';
import { LuaFrame, NativeFrame, Role, type Frame } from './frames.ts';
import { leaveHook } from './hooks.ts';
import { Event, metamethodOf } from './metamethods.ts';
import { Protection, tryCall } from './protection.ts';
import type { Outcome } from './suspension.ts';
import { settle, taskFrame, type Task } from './tasks.ts';
import type { Vm } from './vm.ts';

export const enum Handling {
  /** A frame was pushed that runs some Lua code and then raises the error again. */
  Interrupted,
  /** `vm.transfer` is for the frame on top. */
  Caught,
  /** `vm.transfer` holds the error. */
  Uncaught,
}

/** Levels that a message handler may use beyond the limit. */
const HANDLER_ROOM = 5000;
const HANDLER_FAILED = 'error in error handling';

export function overflowError(thread: Thread): LuaError {
  if (thread.levelLimit > MAX_CALL_DEPTH) return finalError(HANDLER_FAILED);
  thread.levelLimit = MAX_CALL_DEPTH + HANDLER_ROOM;
  return operationError('stack overflow');
}

export function popFrame(thread: Thread, frame: Frame): void {
  if (thread.barrier === frame) thread.barrier = null;
  thread.top = frame.parent;
}

export function propagate(vm: Vm, thread: Thread): Handling {
  const error = vm.error as LuaError;
  vm.error = null;
  const origin = error.origin ?? thread.top;
  let value = error.resolve(vm, thread.top);
  const stop = error.isReported ? null : (vm.observers?.traps?.beforeError(value) ?? null);
  if (stop !== null) return push(thread, taskFrame(Role.Helper, raiseAfter(vm, stop, value), [value]));
  if (!error.isFinal) {
    const { handler, failures } = findHandler(thread);
    if (failures >= MAX_NESTING) value = HANDLER_FAILED;
    else if (handler !== undefined)
      return push(thread, taskFrame(Role.Handler, runHandler(vm, handler, value), [value]));
  }

  for (let frame = thread.top; frame !== null; frame = thread.top) {
    if (frame instanceof LuaFrame) {
      const cleanup = pendingCleanup(frame);
      if (cleanup !== undefined) {
        return push(thread, taskFrame(Role.Helper, runCleanup(vm, frame, cleanup, value, origin), [value]));
      }
    } else if (frame.role === Role.Hook) {
      leaveHook(vm);
    }
    popFrame(thread, frame);
    if (frame instanceof NativeFrame && frame.continuation instanceof Protection) {
      if (frame.level < MAX_CALL_DEPTH) thread.levelLimit = MAX_CALL_DEPTH;
      vm.transfer = [false, value];
      return Handling.Caught;
    }
  }
  thread.top = origin;
  vm.transfer = [value];
  return Handling.Uncaught;
}

/** The handler of the nearest protected call, and how often it has failed already. */
function findHandler(thread: Thread): { handler: Value; failures: number } {
  let failures = 0;
  for (let frame = thread.top; frame !== null; frame = frame.parent) {
    if (frame instanceof LuaFrame) continue;
    if (frame.continuation instanceof Protection) return { handler: frame.continuation.handler, failures };
    if (frame.role === Role.Handler) failures++;
  }
  return { handler: undefined, failures };
}

function push(thread: Thread, frame: NativeFrame): Handling {
  frame.parent = thread.top;
  frame.level = (thread.top?.level ?? 0) + 1;
  if (!frame.allowsYield) thread.barrier ??= frame;
  thread.top = frame;
  return Handling.Interrupted;
}

function* raiseAfter(vm: Vm, stop: Task<void>, value: Value): Task {
  yield* stop;
  const error = new LuaError(value);
  error.isReported = true;
  return vm.raise(error);
}

function* runHandler(vm: Vm, handler: Value, value: Value): Task {
  return vm.raise(finalError(yield* settle(call1(vm, handler, value, vm.depth))));
}

function pendingCleanup({ closure, pc, registers }: LuaFrame): Cleanup | undefined {
  return closure.routine.prototype.cleanups.findLast(
    (cleanup) => covers(cleanup, pc) && isTruthy(registers[cleanup.register] as Value),
  );
}

/** The first error outlives one from a deferred block, but `__close` replaces it, as in Lua 5.4. */
function* runCleanup(vm: Vm, frame: LuaFrame, cleanup: Cleanup, error: Value, origin: Frame | null): Task {
  const subject = frame.registers[cleanup.register] as Value;
  frame.registers[cleanup.register] = undefined;
  const [succeeded, failure] = cleanup.isClose
    ? yield* tryCall(
        vm,
        metamethodOf(vm, subject, Event.Close),
        [subject, error],
        findHandler(vm.thread).handler,
      )
    : yield* tryCall(vm, subject, []);
  return vm.raise(finalError(cleanup.isClose && !succeeded ? failure : error, origin));
}

/** `Op.CleanUp`, once the register is cleared. */
export function cleanUp(vm: Vm, subject: Value, isClose: boolean, depth: number): Outcome {
  if (!isTruthy(subject)) return undefined;
  return isClose
    ? call2(vm, metamethodOf(vm, subject, Event.Close), subject, undefined, depth)
    : call(vm, subject, [], depth);
}

/** `Op.ToClose` */
export function checkClosable(vm: Vm, value: Value, name: string): Outcome {
  if (!isTruthy(value) || metamethodOf(vm, value, Event.Close) !== undefined) return value;
  return vm.raise(operationError(`variable '${name}' got a non-closable value`));
}
