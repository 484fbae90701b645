/**
 * The tools that watch a running program. The interpreter tells them of each instruction, and the JIT writes
 * their work into its code, so an engine without any runs nothing for them.
 */
import type { AllocationLedger } from '../tools/allocation-ledger.ts';
import type { ExecutionCounts } from '../tools/execution-counts.ts';
import type { StackMirror } from '../tools/stack-mirror.ts';
import type { Value } from '../values/value.ts';
import type { Assumption } from '../values/watch.ts';
import { Role, type LuaFrame } from './frames.ts';
import type { Routine } from './routine.ts';
import { Request } from './suspension.ts';
import { taskFrame, type Task } from './tasks.ts';
import type { Vm } from './vm.ts';

/** What a debugger decides. Its tasks may call Lua code, and see every frame once they have used `unwindAll`. */
export interface Traps {
  /** Before each interpreted instruction. After a task it is asked again, and must then let the frame go on. */
  beforeInstruction(frame: LuaFrame): Task | null;
  /** Before any message handler, while the frame that failed is still on top. */
  beforeError(error: Value): Task<void> | null;
  /** Compiled code leaves such an instruction to the interpreter. */
  isSetAt(routine: Routine, pc: number): boolean;
  /** To be revoked when the answers of `isSetAt` change for the routine. */
  stay(routine: Routine): Assumption;
  /** No function is entered in compiled code. Whoever sets this also calls `heap.demandAttention`. */
  readonly interpretsCalls: boolean;
  /** The frame's loops do not move to compiled code. */
  interpretsLoops(frame: LuaFrame): boolean;
}

export interface Observers {
  readonly counts: ExecutionCounts | null;
  readonly mirror: StackMirror | null;
  readonly ledger: AllocationLedger | null;
  readonly traps: Traps | null;
}

/** Gives up all compiled code. Called from a built-in, it takes effect when that returns. */
export function setObservers(vm: Vm, changes: Partial<Observers>): void {
  const observers = { counts: null, mirror: null, ledger: null, traps: null, ...vm.observers, ...changes };
  vm.observers = Object.values(observers).some((observer) => observer !== null) ? observers : null;
  vm.codeStays.revoke();
  // The interpreter must be entered again too.
  vm.hasStaleCode = true;
}

/** True if the frame is suspended, and is to start the instruction afresh. */
export function observeStep(vm: Vm, { counts, mirror, ledger, traps }: Observers, frame: LuaFrame): boolean {
  const task = traps === null ? null : traps.beforeInstruction(frame);
  if (task !== null) {
    vm.suspend(Request.Continue);
    vm.link(taskFrame(Role.Debugger, task));
    return true;
  }
  if (counts !== null) counts.of(frame.closure.routine)[frame.pc]++;
  if (mirror !== null) mirror.step(frame);
  if (ledger !== null) ledger.step(frame);
  return false;
}
