/** The view that the code for one instruction has: its operands, its feedback, and its ways out. */
import type { Tally } from '../../runtime/tools/execution-counts.ts';
import type { Assumption } from '../../runtime/values/watch.ts';
import { CallSite, FieldSite, type Site } from '../../runtime/vm/sites.ts';
import type { Routine } from '../../runtime/vm/routine.ts';
import type { Vm } from '../../runtime/vm/vm.ts';
import { Activation, HEADER_SLOTS, Slot } from './activation.ts';
import { exitFunction, forEachNeededVariable, Reason, type FrameImage, type Guard } from './exits.ts';
import { Flow, type Label, type State } from './flow.ts';
import { tagged, type Known, type TableFacts } from './known.ts';
import type { Header } from './loop-header.ts';
import { isWrittenIn, type Loop } from './loop-structure.ts';
import type { SupportName } from './support.ts';
import type { Unit } from './unit.ts';
import type { Register } from '../../runtime/vm/frames.ts';
import type { Kind } from '../../runtime/vm/feedback.ts';

export class Emitter extends Flow {
  readonly unit: Unit;
  readonly vm: Vm;
  /** The loop that is compiled on its own, and entered with the interpreter's frame. */
  readonly loopEntry: Loop | null;
  activation: Activation;
  /** What each loop's variables have turned out to be, so that compiling it again starts from there. */
  readonly headers = new Map<string, Header>();
  /** Takes the blame for failures in place of the current instruction. */
  suspect: number | null = null;
  /** Instructions of callees that were inlined so far. */
  inlined = 0;
  /** Counts the places that may allocate. A loop without one need not look at the heap's credit. */
  allocations = 0;
  loopCount = 0;
  /** The place that a profiler is sure to have been given last, or 0. */
  shownPlace = 0;
  /** The counter that coverage was given last. */
  tally: Tally | null = null;
  /** The ways out of a loop that is compiled on its own, by the instruction that they lead to. */
  readonly departures = new Map<number, Label>();
  private readonly exitName: string;

  constructor(unit: Unit, loopEntry: Loop | null) {
    super();
    this.unit = unit;
    this.vm = unit.plan.routine.vm;
    this.loopEntry = loopEntry;
    this.activation = new Activation(unit.plan.routine, null, HEADER_SLOTS, null);
    this.assume(this.vm.codeStays);
    this.exitName = unit.name(exitFunction(unit), 'exit');
  }

  get routine(): Routine {
    return this.activation.routine;
  }

  get seen(): number {
    return this.routine.seen[this.activation.pc];
  }

  get site(): Site {
    return this.routine.sites[this.activation.pc];
  }

  /** 0 for an instruction whose feedback has been a good guide. */
  get distrust(): number {
    return this.unit.supervisor.distrust(this.routine, this.suspect ?? this.activation.pc);
  }

  get engine(): string {
    return this.unit.name(this.vm, 'engine');
  }

  get heap(): string {
    return this.unit.name(this.vm.heap, 'heap');
  }

  support(name: SupportName): string {
    return this.unit.support(name);
  }

  assume(assumption: Assumption): void {
    this.unit.assume(assumption);
  }

  /** A register, or one of the `Slot`s. */
  register(register: number): Known {
    return this.slots[this.activation.base + register] ?? this.unit.constant(undefined);
  }

  operand(operand: number): Known {
    return operand < 0 ? this.unit.constant(this.routine.constants[~operand]) : this.register(operand);
  }

  set(register: number, value: Known): void {
    this.holdVariables();
    if (this.state !== null) this.slots[this.activation.base + register] = value;
  }

  constant(value: Register): Known {
    return this.unit.constant(value);
  }

  /** The value of whichever path runs. Each path ends by giving its value, or by leaving. */
  select(paths: (give: (value: Known) => void) => void): Known {
    const done = this.label();
    const slot = this.slots.length;
    paths((value) => {
      if (this.state === null) return;
      this.slots[slot] = value;
      this.jump(done);
    });
    return this.collect(done, slot);
  }

  /** Places a label whose jumps have left a value in a slot on top, and takes that value off. */
  collect(label: Label, slot: number): Known {
    this.bind(label, slot + 1);
    this.holdVariables();
    return this.state?.slots.splice(slot)[0] ?? this.constant(undefined);
  }

  /** Emits code that runs only if the condition holds. */
  when(condition: string, body: () => void): void {
    const skip = this.label();
    const end = this.slots.length;
    this.jumpIf(`!(${condition})`, skip);
    body();
    this.bind(skip, end);
  }

  /** Records more knowledge of a value in every slot that holds it. */
  refine(old: Known, better: Known, state: State = this.state as State): Known {
    this.holdVariables();
    const { slots } = state;
    for (let slot = 0; slot < slots.length; slot++) {
      const value = slots[slot];
      if (value === old) slots[slot] = better;
      else if (value?.items?.includes(old)) {
        this.refine(
          value,
          { ...value, items: value.items.map((item) => (item === old ? better : item)) },
          state,
        );
      }
    }
    return better;
  }

  factsOf({ facts }: Known): TableFacts | undefined {
    return facts?.epoch === this.state?.epoch ? facts : undefined;
  }

  learn(table: Known, facts: Omit<TableFacts, 'epoch'>): Known {
    const { epoch } = this.state as State;
    return this.refine(table, { ...table, facts: { ...this.factsOf(table), ...facts, epoch } });
  }

  charge(bytes: number | string): void {
    this.allocations++;
    this.line(`${this.heap}.credit -= ${bytes};`);
  }

  /** Leaves for the interpreter if the condition holds. */
  failIf(condition: string, tested?: Known, expected?: Kind): void {
    if (condition !== 'false') this.line(`if (${condition}) ${this.failure(tested, expected)}`);
  }

  /** The exit of a guard. Naming the value that it tests lets the log explain it. */
  failure(tested?: Known, expected?: Kind): string {
    const { base, pc } = this.activation;
    if (tested === undefined || expected === undefined) return this.exit(Reason.Failure);
    const slot = this.slots.indexOf(tested, base);
    return this.exit(
      Reason.Failure,
      pc,
      undefined,
      slot < 0 ? undefined : { register: slot - base, expected },
    );
  }

  /** Leaves for the interpreter; nothing that follows is reached. */
  leave(reason: Reason, pc = this.activation.pc): void {
    this.line(this.exit(reason, pc));
    this.state = null;
  }

  /** The outcome of something that may run any Lua code. `end` is the first register that it has used up. */
  await(expression: string, kinds?: Kind, end?: number): Known {
    const result = this.attempt(expression, kinds, end);
    this.allocations++;
    // The ledger has one place for all frames, which the callee may have changed.
    if (this.vm.observers?.ledger) this.shownPlace = 0;
    this.forget();
    return result;
  }

  /** The outcome of something that may raise an error, but changes nothing. */
  attempt(expression: string, kinds?: Kind, end?: number): Known {
    const result = this.variable();
    this.line(
      `if ((${result} = ${expression}) === null) ${this.exit(Reason.Suspension, this.activation.pc, end)}`,
    );
    return tagged(result, kinds);
  }

  /** A statement that leaves with the present state, for the instruction at `pc`. */
  exit(reason: Reason, pc = this.activation.pc, end?: number, guard?: Guard): string {
    const frames = this.images(pc, end);
    const variables: string[] = [];
    const add = (name: string): void => void (variables.includes(name) || variables.push(name));
    for (const { closure, varargs, registers } of frames) {
      for (const value of [closure, varargs, ...registers]) forEachNeededVariable(value, add);
    }
    const { routine } = this.activation;
    const blamed = this.suspect ?? this.activation.pc;
    const blame = { routine, pc: blamed, feedback: feedbackStamp(routine, blamed) };
    const counters = reason === Reason.Failure && pc === this.activation.pc ? this.activation.counters : null;
    const index = this.unit.exits.push({ reason, frames, variables, blame, counters, guard, count: 0 }) - 1;
    return `return ${this.exitName}(${[index, 'depth', this.loopEntry === null ? 'null' : 'frame', ...variables].join(', ')});`;
  }

  /** The frames that the present state stands for, outermost first. */
  images(pc: number, end?: number): FrameImage[] {
    const frames: FrameImage[] = [];
    let last = end === undefined ? this.activation.endAt(pc) : this.activation.base + end;
    for (let each: Activation | null = this.activation; each !== null; each = each.caller) {
      frames.unshift(this.imageOf(each, each === this.activation ? pc : each.pc, last));
      last = each.base - HEADER_SLOTS;
    }
    return frames;
  }

  private imageOf({ routine, base, caller }: Activation, pc: number, end: number): FrameImage {
    const { slots, loopEntry } = this;
    const registers = slots.slice(base, end);
    if (caller !== null || loopEntry === null) {
      return {
        routine,
        pc,
        closure: slots[base + Slot.Closure],
        varargs: slots[base + Slot.Varargs],
        registers,
      };
    }
    const written = registers.map((value, register) =>
      isWrittenIn(loopEntry, register) ? value : undefined,
    );
    return { routine, pc, closure: undefined, varargs: undefined, registers: written };
  }
}

/** Changes whenever the interpreter learns something new about the instruction. */
export function feedbackStamp({ seen, sites }: Routine, pc: number): number {
  if (pc < 0) return 0;
  const site = sites[pc];
  if (site instanceof FieldSite) return seen[pc] * 16 + (site.isMegamorphic ? 15 : site.cases.length);
  if (site instanceof CallSite) return seen[pc] * 16 + (site.isMegamorphic ? 15 : site.targets.length);
  return seen[pc];
}
