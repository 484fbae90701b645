/** Blocks, the locals and cleanups that they hold, and the jumps that leave them. */
import { Op } from '../../runtime/bytecode/opcodes.ts';
import type { Cleanup, LocalInfo } from '../../runtime/bytecode/prototype.ts';
import type { Label } from '../syntax/tree.ts';
import type { Variable } from '../types/resolution.ts';
import type { Builder } from './builder.ts';
import { runtimeType } from './checks.ts';

/** Its end is filled in when its block ends. */
type Open<Range> = Range & { endPc: number };

export interface BlockScope {
  readonly firstRegister: number;
  /** The jumps out of it, if it is a loop. */
  readonly breaks: number[] | undefined;
}

interface LabelState {
  readonly depth: number;
  /** Known once the label is reached. */
  position?: { readonly pc: number; readonly registers: number };
  readonly jumps: { readonly pc: number; readonly registers: number }[];
}

export class Scopes {
  readonly locals: Open<LocalInfo>[] = [];
  readonly cleanups: Open<Cleanup>[] = [];
  private readonly builder: Builder;
  private readonly blocks: BlockScope[] = [];
  private readonly activeLocals: Open<LocalInfo>[] = [];
  private readonly activeCleanups: Open<Cleanup>[] = [];
  private readonly registers = new Map<Variable, number>();
  private labels: Map<Label, LabelState> | undefined;

  constructor(builder: Builder) {
    this.builder = builder;
  }

  get hasCleanups(): boolean {
    return this.activeCleanups.length > 0;
  }

  /** Nothing for an upvalue. */
  registerOf(variable: Variable): number | undefined {
    return this.registers.get(variable);
  }

  enter(isLoop = false): BlockScope {
    const block = { firstRegister: this.builder.free, breaks: isLoop ? [] : undefined };
    this.blocks.push(block);
    return block;
  }

  /** Ends the innermost block. Its cleanups run, unless the caller has seen to that. */
  leave(runsCleanups = true): void {
    const { builder } = this;
    const { firstRegister, breaks } = this.blocks.pop() as BlockScope;
    if (runsCleanups) this.cleanUpFrom(firstRegister);
    closeRanges(this.activeLocals, firstRegister, builder.pc);
    closeRanges(this.activeCleanups, firstRegister, builder.pc);
    builder.use(firstRegister);
    if (breaks !== undefined) builder.land(breaks);
  }

  /** Brings a variable into scope, with its value in a reserved register. */
  declare(variable: Variable, register: number): void {
    this.bind(variable, register);
    this.describe(variable, register);
    this.captureInPlace(variable, register);
  }

  bind(variable: Variable, register: number): void {
    this.registers.set(variable, register);
  }

  captureInPlace(variable: Variable, register: number): void {
    if (variable.isCaptured)
      this.builder.emitLineless(Op.NewCell, register, register, Number(!variable.isReassigned));
  }

  /** Shows a register to the debug library from here on. A string names one of a loop's own registers. */
  describe(variable: Variable | string, register: number): void {
    const isOwn = typeof variable === 'string';
    const local = {
      name: isOwn ? variable : variable.name,
      type: isOwn ? null : runtimeType(variable.type),
      isConstant: !isOwn && !variable.isReassigned,
      register,
      startPc: this.builder.pc,
      endPc: this.builder.pc,
    };
    this.locals.push(local);
    this.activeLocals.push(local);
  }

  addCleanup(register: number, isClose: boolean): void {
    const cleanup = { register, isClose, startPc: this.builder.pc, endPc: this.builder.pc };
    this.cleanups.push(cleanup);
    this.activeCleanups.push(cleanup);
  }

  /** Runs the cleanups in registers from `firstRegister` on, last first. */
  cleanUpFrom(firstRegister: number): void {
    for (let index = this.activeCleanups.length - 1; index >= 0; index--) {
      const { register, isClose } = this.activeCleanups[index];
      if (register >= firstRegister) this.builder.emit(Op.CleanUp, register, Number(isClose));
    }
  }

  emitBreak(): void {
    const loop = this.blocks.findLast((block) => block.breaks !== undefined) as BlockScope;
    this.cleanUpFrom(loop.firstRegister);
    loop.breaks?.push(this.builder.emit(Op.Jump, 0));
  }

  /** A `goto` must know which blocks it leaves, so a block announces its labels when it starts. */
  announce(label: Label): void {
    (this.labels ??= new Map()).set(label, { depth: this.blocks.length, jumps: [] });
  }

  emitGoto(label: Label): void {
    const { builder } = this;
    const { depth, position, jumps } = this.labels?.get(label) as LabelState;
    const registers = position?.registers ?? this.blocks[depth]?.firstRegister ?? builder.free;
    this.cleanUpFrom(registers);
    if (position !== undefined) builder.emit(Op.Loop, 0, 0, position.pc);
    else jumps.push({ pc: builder.emit(Op.Jump, 0), registers });
  }

  placeLabel(label: Label): void {
    const { builder } = this;
    const state = this.labels?.get(label) as LabelState;
    const registers = builder.free;
    const arrivals: number[] = [];
    for (const jump of state.jumps) {
      // A jump over a `defer` leaves its register unset, and the end of the block must find nil there.
      if ((this.activeCleanups.at(-1)?.register ?? -1) >= jump.registers) {
        arrivals.push(builder.emit(Op.Jump, 0));
        builder.land([jump.pc]);
        builder.emit(Op.LoadNil, jump.registers, registers - jump.registers);
      } else {
        arrivals.push(jump.pc);
      }
    }
    builder.land(arrivals);
    state.position = { pc: builder.pc, registers };
  }
}

function closeRanges(active: { register: number; endPc: number }[], firstRegister: number, pc: number): void {
  while (active.length > 0 && active[active.length - 1].register >= firstRegister) {
    (active.pop() as { endPc: number }).endPc = pc;
  }
}
