import { INSTRUCTION_SIZE, Op } from '../../runtime/bytecode/opcodes.ts';
import type { Constant, Prototype, TableTemplate, TypeCheck } from '../../runtime/bytecode/prototype.ts';
import { MAX_REGISTERS } from '../../runtime/limits.ts';
import { Float } from '../../runtime/values/numbers.ts';
import type { Source } from '../syntax/source.ts';
import type { FunctionScope, Resolution } from '../types/resolution.ts';
import { Scopes } from './scopes.ts';

/** A register, or the complement of a constant's index. */
export type Operand = number;

/** What the functions of one chunk share. */
export interface Unit {
  readonly source: Source;
  readonly chunkName: string;
  readonly resolution: Resolution;
}

export class CompileError extends Error {
  readonly line: number;

  constructor(line: number, message: string) {
    super(message);
    this.line = line;
  }
}

/**
 * The bytecode of one function, as it is written. Registers are a stack: the locals in scope, then
 * temporaries up to `free`. Every instruction records `free`, so its operands must still be reserved.
 */
export class Builder {
  readonly unit: Unit;
  readonly resolution: Resolution;
  readonly scope: FunctionScope;
  readonly scopes: Scopes = new Scopes(this);
  readonly code: number[] = [];
  readonly liveRegisters: number[] = [];
  readonly lines: number[] = [];
  readonly constants: Constant[] = [];
  readonly templates: TableTemplate[] = [];
  readonly checks: TypeCheck[] = [];
  readonly children: Prototype[] = [];
  registerCount = 0;
  free = 0;
  /** The line of the next instruction. */
  line = 1;
  private readonly constantIndexes = new Map<Constant, number>();
  private floatBoxes: Map<number | '-0', Float> | undefined;
  /** How many of the latest instructions wait to take the line of the next. */
  private lineless = 0;

  constructor(unit: Unit, scope: FunctionScope) {
    this.unit = unit;
    this.resolution = unit.resolution;
    this.scope = scope;
  }

  get pc(): number {
    return this.lines.length;
  }

  /** Places the next instructions on the line of a source offset. */
  at(offset: number): this {
    this.line = this.unit.source.lineAt(offset);
    return this;
  }

  emit(op: Op, a: number, b = 0, c = 0): number {
    for (; this.lineless > 0; this.lineless--) this.lines[this.pc - this.lineless] = this.line;
    this.code.push(op, a, b, c);
    this.liveRegisters.push(this.free);
    return this.lines.push(this.line) - 1;
  }

  /** For work that the reference has no instruction for, and that must not add a line to traces. */
  emitLineless(op: Op, a: number, b: number, c: number): void {
    const waiting = this.lineless;
    this.lineless = 0;
    this.emit(op, a, b, c);
    this.lineless = waiting + 1;
  }

  /** Points forward jumps at the next instruction. */
  land(jumps: readonly number[]): void {
    for (const jump of jumps) this.code[jump * INSTRUCTION_SIZE + 3] = this.pc;
  }

  /** Makes `count` the number of registers in use. */
  use(count: number): void {
    if (count > this.registerCount) {
      if (count > MAX_REGISTERS)
        throw new CompileError(this.line, 'function or expression needs too many registers');
      this.registerCount = count;
    }
    this.free = count;
  }

  /** Emits an instruction whose operands start at `base`, and whose result goes to `target` or to `base`. */
  produce(op: Op, base: number, target: number | undefined, b: number, c = 0): Operand {
    const register = target ?? base;
    this.emit(op, register, b, c);
    this.use(register === base ? base + 1 : base);
    return register;
  }

  /** Moves a value to the register `base`, and frees those above. */
  place(operand: Operand, base: number): number {
    if (operand !== base) this.emit(Op.Move, base, operand);
    this.use(base + 1);
    return base;
  }

  inRegister(operand: Operand): number {
    return operand >= 0 ? operand : this.place(operand, this.free);
  }

  constant(value: Constant): Operand {
    const key = value instanceof Float ? this.sharedBox(value) : value;
    let index = this.constantIndexes.get(key);
    if (index === undefined) this.constantIndexes.set(key, (index = this.constants.push(key) - 1));
    return ~index;
  }

  private sharedBox(box: Float): Float {
    const key = Object.is(box.value, -0) ? '-0' : box.value;
    const boxes = (this.floatBoxes ??= new Map());
    if (!boxes.has(key)) boxes.set(key, box);
    return boxes.get(key) ?? box;
  }
}
