/** One piece of generated JavaScript, with the constants, exits and assumptions that belong to it. */
import type { RefusalReason } from '../../runtime/tools/jit-log.ts';
import { Float, isFloat } from '../../runtime/values/numbers.ts';
import type { Value } from '../../runtime/values/value.ts';
import type { Assumption, Dependent } from '../../runtime/values/watch.ts';
import { Kind, kindOf } from '../../runtime/vm/feedback.ts';
import type { LuaFrame, Register } from '../../runtime/vm/frames.ts';
import type { Routine } from '../../runtime/vm/routine.ts';
import type { Exit } from './exits.ts';
import { double, safeInteger, tagged, type Known } from './known.ts';
import { SUPPORT, type SupportName } from './support.ts';

/** Decides when code is replaced. */
export interface Supervisor {
  /** How often code for this instruction has failed though its feedback had not changed. */
  distrust(routine: Routine, pc: number): number;
  /** `frame` is about to start the instruction that failed. */
  onFailure(unit: Unit, exit: Exit, frame: LuaFrame): void;
  onRevoked(unit: Unit, cause: Assumption): void;
  onHot(unit: Unit): void;
}

export type Factory = (...constants: unknown[]) => unknown;

export interface Plan {
  readonly routine: Routine;
  /** Instructions that have never run become exits, rather than code for any value. */
  readonly skipsUnseen: boolean;
  readonly inlines: boolean;
  /** The routines are not those of the closures that will run, and share only their prototypes. */
  readonly hasStandIns?: boolean;
  /** Calls and iterations after which the code asks for a better version, if it is a stopgap. */
  readonly fuel: number | null;
}

/** A call of a Lua function that could not be inlined. */
export interface KeptCall {
  readonly caller: Routine;
  readonly pc: number;
  readonly callee: Routine;
  readonly reason: RefusalReason;
}

export class Unit implements Dependent {
  readonly plan: Plan;
  readonly supervisor: Supervisor;
  readonly exits: Exit[] = [];
  readonly reference = new WeakRef<Unit>(this);
  /** For the log. */
  readonly inlined = new Set<Routine>();
  readonly keptCalls = new Map<string, KeptCall>();
  number = 0;
  source = '';
  failures = 0;
  fuel: number;
  private readonly assumptions = new Set<Assumption>();
  private readonly names = new Map<unknown, string>();

  constructor(plan: Plan, supervisor: Supervisor) {
    this.plan = plan;
    this.fuel = plan.fuel ?? 0;
    this.supervisor = supervisor;
  }

  /** The name by which the code can use an object. */
  name(object: unknown, name = `k${this.names.size}`): string {
    if (!this.names.has(object)) this.names.set(object, name);
    return this.names.get(object) ?? name;
  }

  support(name: SupportName): string {
    return this.name(SUPPORT[name], name);
  }

  constant(value: Register): Known {
    return { ...this.describe(value), isConstant: true, constant: value };
  }

  assume(assumption: Assumption): void {
    this.assumptions.add(assumption);
  }

  /** A function expression that takes the constants, and gives the code. */
  factorySource(): string {
    // V8 shares feedback among all reads of one name from one variable, but ours hold arrays and strings in turn.
    const source = this.source.replace(/\b(v\d+)\.(?=length\b|value\b)/g, '(0, $1).');
    return `(function (${[...this.names.values()].join(', ')}) { "use strict"; return (${source}); })`;
  }

  link<Code>(): Code {
    return this.linkWith<Code>(new Function(`return ${this.factorySource()}`)() as Factory);
  }

  /** Makes the code, and starts to watch its assumptions. */
  linkWith<Code>(factory: Factory): Code {
    const code = factory(...this.names.keys()) as Code;
    for (const assumption of this.assumptions) assumption.add(this.reference);
    return code;
  }

  invalidate(cause: Assumption): void {
    this.plan.routine.vm.hasStaleCode = true;
    for (const assumption of this.assumptions) assumption.remove(this.reference);
    this.supervisor.onRevoked(this, cause);
  }

  private describe(value: Register): Known {
    if (value === undefined) return tagged('undefined', Kind.Nil);
    if (typeof value === 'boolean') return tagged(String(value), Kind.Boolean);
    if (typeof value === 'string') return tagged(this.stringLiteral(value), Kind.String);
    if (isFloat(value as Value))
      return double(numberLiteral(value instanceof Float ? value.value : (value as number)));
    if (typeof value === 'number') return safeInteger(numberLiteral(value), [value, value]);
    return tagged(this.name(value), kindOf(value as Value));
  }

  /** Only the plainest text is written out. Anything else reaches the code as a constant. */
  private stringLiteral(text: string): string {
    return text.length <= 40 && /^[\w ,:+*=-]*$/.test(text) ? `"${text}"` : this.name(text);
  }
}

export function numberLiteral(value: number): string {
  if (Object.is(value, -0)) return '(-0)';
  return value < 0 ? `(${value})` : String(value);
}
