import { decode, Op } from '../bytecode/opcodes.ts';
import type { Constant, Prototype } from '../bytecode/prototype.ts';
import { Closure, type Cell } from '../values/functions.ts';
import { Assumption } from '../values/watch.ts';
import type { Register } from './frames.ts';
import { Cost } from './heap.ts';
import { enterInterpreter } from './interpreter.ts';
import { CallSite, FieldSite, LoopSite, TableSite, type Site } from './sites.ts';
import { NEVER, type Entry } from './tiers.ts';
import type { Vm } from './vm.ts';

/** A prototype within one engine: its feedback, and its compiled code if it has any. */
export class Routine {
  readonly vm: Vm;
  /** Dense and unique in the engine. */
  readonly id: number;
  readonly prototype: Prototype;
  /** The function that it is written in. */
  readonly parent: Routine | null;
  // Copied from the prototype, to save the interpreter a load.
  readonly code: readonly number[];
  readonly constants: readonly Constant[];
  readonly parameterCount: number;
  readonly isVararg: boolean;

  entry: Entry = enterInterpreter;
  isCompiled = false;
  /** It, or one of its loops, has had compiled code. */
  wasCompiled = false;
  /** Calls until the JIT is asked about it. */
  countdown: number;

  readonly blankRegisters: Register[] = [];
  /** For each instruction, as `feedback.ts` packs it. */
  readonly seen: number[] = [];
  readonly sites: Site[] = [];
  /** For each instruction, its number among the places of a profile, once there is one. */
  places: Int32Array | null = null;
  /** For each upvalue, the cell that every closure so far has had there, or null. Empty before the first. */
  sharedCells: (Cell | null)[] = [];
  readonly cellsStayShared = new Assumption('a function got a second closure');
  private lastClosure: Closure | null = null;
  private readonly children: (Routine | undefined)[] = [];

  constructor(vm: Vm, prototype: Prototype, parent: Routine | null = null) {
    this.vm = vm;
    this.id = vm.routineCount++;
    this.parent = parent;
    this.prototype = prototype;
    this.code = prototype.code;
    this.constants = prototype.constants;
    this.parameterCount = prototype.parameterCount;
    this.isVararg = prototype.isVararg;
    this.countdown = vm.jit?.settings.callThreshold ?? NEVER;
  }

  /** Most functions of a large program never run, so their registers and sites wait for the first call. */
  prepare(): void {
    if (this.seen.length > 0) return;
    const { registerCount, liveRegisters } = this.prototype;
    for (let register = 0; register <= registerCount; register++) this.blankRegisters.push(undefined);
    for (let pc = 0; pc < liveRegisters.length; pc++) {
      this.seen.push(0);
      this.sites.push(this.newSite(pc));
    }
  }

  child(index: number): Routine {
    return (this.children[index] ??= new Routine(this.vm, this.prototype.children[index], this));
  }

  /** As in the reference, the last closure serves again if it has the same cells. May revoke an assumption. */
  instantiate(cells: Cell[]): Closure {
    const last = this.lastClosure;
    if (last !== null && areSame(last.cells, cells)) return last;
    this.vm.heap.credit -= Cost.Closure + Cost.Slot * cells.length;
    this.noteCells(cells);
    return (this.lastClosure = new Closure(this, cells));
  }

  noteCells(cells: readonly Cell[]): void {
    const shared = this.sharedCells;
    if (shared.length !== cells.length) this.sharedCells = cells.slice();
    for (let index = 0; index < shared.length; index++) {
      if (shared[index] === null || shared[index] === cells[index]) continue;
      shared[index] = null;
      this.cellsStayShared.revoke();
    }
  }

  private newSite(pc: number): Site {
    const { op, b, c } = decode(this.code, pc);
    switch (op) {
      case Op.GetGlobal:
      case Op.GetField:
      case Op.Self:
        return new FieldSite(this.vm.heap.fieldKey(this.constants[c] as string));
      case Op.SetGlobal:
      case Op.SetField:
        return new FieldSite(this.vm.heap.fieldKey(this.constants[b] as string));
      case Op.NewTable:
        return new TableSite(this.vm.heap, this.prototype.templates[b]);
      case Op.Call:
      case Op.TailCall:
      case Op.IteratorNext:
        return new CallSite();
      case Op.Loop:
      case Op.ForLoop:
      case Op.IteratorLoop:
        return new LoopSite(this.vm.jit?.settings.loopThreshold ?? NEVER);
      default:
        return null;
    }
  }
}

function areSame(left: readonly Cell[], right: readonly Cell[]): boolean {
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}
