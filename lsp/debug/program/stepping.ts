/**
 * Decides where a step ends. It starts with every frame on the heap, so those frames go on in the interpreter,
 * and what they call may run compiled.
 */
import { decode, Op } from '../../../runtime/bytecode/opcodes.ts';
import type { Thread } from '../../../runtime/values/thread.ts';
import { LuaFrame, Role, type Frame, type Register } from '../../../runtime/vm/frames.ts';
import { Protection } from '../../../runtime/vm/protection.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { framesOf } from './stacks.ts';
import { stopPoints } from './stop-points.ts';

export type StepKind = 'in' | 'over' | 'out';

export class Step {
  /** With their registers, since a tail call keeps the frame and replaces those. */
  private readonly frames = new Map<Frame, Register[]>();
  private readonly innermost: LuaFrame | undefined;
  /** An error is on its way through the frames, and runs their deferred blocks. */
  private isUnwinding = false;

  constructor(
    private readonly vm: Vm,
    private kind: StepKind,
    private readonly thread: Thread,
  ) {
    for (const frame of framesOf(thread)) {
      if (frame instanceof LuaFrame) {
        this.innermost ??= frame;
        this.frames.set(frame, frame.registers);
      } else if (frame.role === Role.Helper && frame.parent !== null) {
        this.isUnwinding ||= hasCleanups(frame.parent);
      }
    }
    if (this.innermost === undefined) this.kind = 'in';
  }

  /** The step may end in a function that is yet to be called. */
  get entersCalls(): boolean {
    return this.kind === 'in' || this.isUnwinding || this.thread.status === 'dead';
  }

  watches(frame: LuaFrame): boolean {
    return this.entersCalls || this.holds(frame);
  }

  endsAt(frame: LuaFrame): boolean {
    if (this.thread.status === 'dead') return true;
    if (this.holds(frame)) return frame !== this.innermost || (this.kind !== 'out' && startsLine(frame));
    if (this.isUnwinding && this.isOwnCleanup(frame)) this.kind = 'in';
    return this.kind === 'in' && startsLine(frame);
  }

  /** The frame is about to run its instruction. Its deferred blocks are part of its function. */
  pass(frame: LuaFrame): void {
    if (this.kind !== 'over' || frame !== this.innermost || !this.holds(frame)) return;
    const { op, a, b } = decode(frame.closure.routine.code, frame.pc);
    if (op !== Op.CleanUp || b !== 0 || frame.registers[a] === undefined) return;
    this.kind = 'in';
    this.vm.heap.demandAttention();
  }

  /** An error is about to leave the frame on top. */
  noteError(): void {
    for (const frame of framesOf(this.vm.thread)) {
      if (!(frame instanceof LuaFrame) && frame.continuation instanceof Protection) break;
      this.isUnwinding ||= this.frames.has(frame) && hasCleanups(frame);
    }
    if (this.isUnwinding) this.vm.heap.demandAttention();
  }

  private holds(frame: LuaFrame): boolean {
    return this.frames.get(frame) === frame.registers;
  }

  /** The unwinder calls a block from a frame of its own, which it puts on that of the block's owner. */
  private isOwnCleanup({ closure }: LuaFrame): boolean {
    const caller = this.vm.thread.top;
    if (caller === null || caller instanceof LuaFrame || caller.role !== Role.Helper) return false;
    const owner = caller.parent;
    if (!(owner instanceof LuaFrame) || !this.holds(owner)) return false;
    return (
      owner.closure.routine === closure.routine.parent && (this.kind !== 'out' || owner !== this.innermost)
    );
  }
}

function startsLine({ closure, pc }: LuaFrame): boolean {
  return stopPoints(closure.routine.prototype).steps[pc] > 0;
}

function hasCleanups(frame: Frame): boolean {
  return frame instanceof LuaFrame && frame.closure.routine.prototype.cleanups.length > 0;
}
