/**
 * `debug.sethook`. While a thread has a hook, all of its frames are on the heap and the scheduler gets
 * control before each instruction, so code that runs without one pays nothing.
 */
import { decode, Op } from '../bytecode/opcodes.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { call2 } from './calls.ts';
import { Role, type LuaFrame, type NativeFrame } from './frames.ts';
import { Request } from './suspension.ts';
import { settle, taskFrame, type Task } from './tasks.ts';
import type { Vm } from './vm.ts';

type HookEvent = [name: string, line?: number];

export class Hook {
  readonly callee: Value;
  /** Some of `c`, `r` and `l`. */
  readonly mask: string;
  readonly count: number;
  countdown: number;
  /** The instruction that ran last. */
  lastFrame: LuaFrame | null = null;
  lastPc = 0;
  lastOp: Op = Op.Move;

  constructor(callee: Value, mask: string, count: number) {
    this.callee = callee;
    this.mask = mask;
    this.count = this.countdown = count;
  }
}

export function refreshHookState(vm: Vm): void {
  vm.isHooked = vm.thread.hook !== null && !vm.thread.isInHook;
  // Compiled functions find the credit ended, and hand over to the interpreter.
  if (vm.isHooked) vm.heap.demandAttention();
}

export function leaveHook(vm: Vm): void {
  vm.thread.isInHook = false;
  refreshHookState(vm);
}

export function noteStep({ thread }: Vm, frame: LuaFrame): void {
  const { hook } = thread;
  thread.hookedFrame = null;
  if (hook === null) return;
  hook.lastFrame = frame;
  hook.lastPc = frame.pc;
  hook.lastOp = decode(frame.closure.routine.code, frame.pc).op;
}

/** True if the frame is suspended for hooks that are due before its next instruction. */
export function interruptForHooks(vm: Vm, frame: LuaFrame): boolean {
  const { thread } = vm;
  if (thread.hook === null || thread.hookedFrame === frame) return false;
  const previousPc = previousPcOf(thread.hook, frame);
  const isEntry = previousPc < 0;
  const startsLine = isNewLine(frame, previousPc);
  const isReturn = decode(frame.closure.routine.code, frame.pc).op === Op.Return;
  const { mask, count } = thread.hook;
  const isCounted = count > 0 && --thread.hook.countdown === 0;
  if (isCounted) thread.hook.countdown = count;
  const isDue =
    (isEntry && mask.includes('c')) || (startsLine && mask.includes('l')) || (isReturn && mask.includes('r'));
  if (!isDue && !isCounted) return false;

  // Each event looks at the hook anew, since the one before may have changed it.
  const wants = (letter: string): boolean => thread.hook?.mask.includes(letter) ?? false;
  function* events(): Generator<HookEvent> {
    if (isEntry && wants('c')) yield [frame.isTailCall ? 'tail call' : 'call'];
    if (isCounted) yield ['count'];
    if (startsLine && wants('l')) yield ['line', frame.closure.routine.prototype.lines[frame.pc]];
    if (isReturn && wants('r')) yield ['return'];
    thread.hookedFrame = frame;
  }
  vm.suspend(Request.Continue);
  vm.link(taskFrame(Role.Hook, runHooks(vm, events())));
  return true;
}

function previousPcOf({ lastFrame, lastPc, lastOp }: Hook, frame: LuaFrame): number {
  if (lastFrame === frame && lastOp !== Op.TailCall) return lastPc;
  return frame.pc - 1;
}

/** As in the reference, each iteration of a loop counts as a new line, and so does entering a `for` body. */
function isNewLine({ closure, pc }: LuaFrame, previousPc: number): boolean {
  const { code, lines } = closure.routine.prototype;
  if (decode(code, pc).op === Op.IteratorLoop) return false;
  if (previousPc < 0 || previousPc >= pc || lines[pc] !== lines[previousPc]) return true;
  return previousPc === pc - 1 && decode(code, previousPc).op === Op.ForPrepare;
}

/** Starts a suspension for a built-in that is about to be called. */
export function linkCallHook(vm: Vm): void {
  if (vm.thread.hook?.mask.includes('c')) vm.link(taskFrame(Role.Hook, runHooks(vm, [['call']])));
}

class Returning {
  readonly results: Value[];

  constructor(results: Value[]) {
    this.results = results;
  }

  resume(): Value[] {
    return this.results;
  }
}

/** True if the built-in is suspended for the hook before it returns these results. */
export function interruptForReturnHook(vm: Vm, frame: NativeFrame, results: Value[]): boolean {
  if (frame.role !== Role.Builtin || frame.continuation instanceof Returning) return false;
  if (!vm.thread.hook?.mask.includes('r')) return false;
  frame.continuation = new Returning(results);
  vm.suspend(Request.Continue);
  vm.link(taskFrame(Role.Hook, runHooks(vm, [['return']]), results));
  return true;
}

function* runHooks(vm: Vm, events: Iterable<HookEvent>): Task {
  const { thread } = vm;
  thread.isInHook = true;
  refreshHookState(vm);
  for (const [name, line] of events) {
    if (thread.hook !== null) yield* settle(call2(vm, thread.hook.callee, name, line, vm.depth));
  }
  leaveHook(vm);
  return NO_VALUES;
}
