/** What the interpreter remembers about an instruction beyond the kinds of its operands. */
import type { TableTemplate } from '../bytecode/prototype.ts';
import type { Native } from '../values/functions.ts';
import { ABSENT, type FieldKey, type Shape } from '../values/shape.ts';
import { Table } from '../values/table.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import type { Register } from './frames.ts';
import { Cost, withoutTrailingNils, type Heap } from './heap.ts';
import { Event, handlerIn } from './metamethods.ts';
import type { Routine } from './routine.ts';
import type { LoopCode } from './tiers.ts';

export type Site = FieldSite | CallSite | TableSite | LoopSite | null;

const MAX_FIELD_CASES = 4;
const MAX_WATCHED_LINKS = 8;
const MAX_CALL_TARGETS = 3;

export interface FieldCase {
  readonly shape: Shape;
  /** For a read that found nil in the table itself: the metatable that it then consulted. */
  readonly metatable: Table | null;
}

/** A read or write of a named field. */
export class FieldSite {
  readonly key: FieldKey;
  /** The interpreter's inline cache: a shape that has the key, and its slot. */
  shape: Shape | null = null;
  slot = 0;
  readonly cases: FieldCase[] = [];
  /** It has seen more, or stranger, than compiled code should test for. */
  isMegamorphic = false;
  /** The shapes that made it so, for the JIT's log. */
  excess: readonly Shape[] | null = null;

  constructor(key: FieldKey) {
    this.key = key;
  }

  recordRead(table: Table): void {
    const { shape } = table;
    const slot = this.key.slotIn(shape);
    const isPresent = slot !== ABSENT && table.slots[slot] !== undefined;
    if (isPresent) this.cache(shape, slot);
    if (this.isMegamorphic) return;
    const metatable = isPresent ? null : table.metatable;
    if (this.addCase(shape, metatable) && metatable !== null) watchInheritance(metatable);
  }

  recordWrite(table: Table): void {
    const { shape } = table;
    const slot = this.key.slotIn(shape);
    if (slot !== ABSENT && shape.watch?.isSettled(this.key.name) !== true) this.cache(shape, slot);
    if (!this.isMegamorphic) this.addCase(shape, null);
  }

  private cache(shape: Shape, slot: number): void {
    this.shape = shape;
    this.slot = slot;
  }

  private addCase(shape: Shape, metatable: Table | null): boolean {
    const { cases } = this;
    for (const known of cases) if (known.shape === shape && known.metatable === metatable) return false;
    if (cases.length < MAX_FIELD_CASES) return cases.push({ shape, metatable }) > 0;
    this.isMegamorphic = true;
    this.excess = [...cases.map((each) => each.shape), shape];
    cases.length = 0;
    return false;
  }
}

/** Watching changes a table's shape, so it happens here, before any more feedback mentions the old one. */
function watchInheritance(first: Table): void {
  let metatable: Table | null = first;
  for (let links = 0; metatable !== null && links < MAX_WATCHED_LINKS; links++) {
    metatable.watch();
    const parent = handlerIn(metatable, Event.Index);
    if (!(parent instanceof Table)) return;
    parent.watch();
    metatable = parent.metatable;
  }
}

export type CallTarget = Routine | Native;

/** A call, or an operator that has called a metamethod. */
export class CallSite {
  readonly targets: CallTarget[] = [];
  isMegamorphic = false;
  private last: CallTarget | null = null;

  /** Null stands for a callee that is no function. */
  record(target: CallTarget | null): void {
    if (target !== this.last || target === null) this.add(target);
  }

  private add(target: CallTarget | null): void {
    this.last = target;
    if (this.isMegamorphic || (target !== null && this.targets.includes(target))) return;
    if (target !== null && this.targets.length < MAX_CALL_TARGETS) this.targets.push(target);
    else this.isMegamorphic = true;
  }
}

/** How many tables a constructor follows, to learn how many fields its tables gain later. */
const SAMPLED_TABLES = 8;
const MAX_SPARE_SLOTS = 24;

/** A table constructor. */
export class TableSite {
  readonly shape: Shape | null;
  /** Which of the instruction's values go to the slots, and which to the array part. */
  readonly fieldSources: number[] = [];
  readonly elementSources: number[] = [];
  slotCount: number;
  private readonly template: TableTemplate;
  private sample: Table | null = null;
  private samplesLeft = SAMPLED_TABLES;

  constructor(heap: Heap, template: TableTemplate) {
    let shape: Shape | null = heap.emptyShape;
    for (const [source, key] of template.entries()) {
      (key === null ? this.elementSources : this.fieldSources).push(source);
      if (key !== null) shape = shape?.extendedWith(key, false) ?? null;
    }
    this.shape = shape;
    this.template = template;
    this.slotCount = this.fieldSources.length;
  }

  get cost(): number {
    return Cost.Table + Cost.Slot * (this.slotCount + this.elementSources.length);
  }

  build(heap: Heap, registers: readonly Register[], first: number): Table {
    if (this.samplesLeft >= 0) {
      this.learn();
      this.samplesLeft--;
    }
    heap.credit -= this.cost;
    const slots = gather(registers, first, this.fieldSources, this.slotCount);
    const array = withoutTrailingNils(
      gather(registers, first, this.elementSources, this.elementSources.length),
    );
    const table = new Table(this.shape ?? heap.emptyShape, this.shape === null ? NO_VALUES : slots, array);
    // The engine has run out of shared shapes.
    if (this.shape === null) {
      this.fieldSources.forEach((source, slot) =>
        table.setField(this.template[source] as string, slots[slot]),
      );
    }
    if (this.samplesLeft > 0) {
      heap.noteSampling(this);
      this.sample = table;
    }
    return table;
  }

  /** Lets go of the table that it follows. */
  learn(): void {
    const size = this.sample?.shape.size ?? 0;
    if (size > this.slotCount && size <= this.fieldSources.length + MAX_SPARE_SLOTS) this.slotCount = size;
    this.sample = null;
  }
}

/** An array of exactly `length` values, with nil after those from the registers. */
function gather(registers: readonly Register[], first: number, sources: number[], length: number): Value[] {
  if (length === 0) return NO_VALUES;
  const values = NILS.slice(0, length);
  for (let index = 0; index < sources.length; index++)
    values[index] = registers[first + sources[index]] as Value;
  return values;
}

const NILS: Value[] = [];
while (NILS.length < 128) NILS.push(undefined);

/** A jump back. */
export class LoopSite {
  /** Iterations until the JIT is asked about it. */
  countdown: number;
  code: LoopCode | null = null;

  constructor(countdown: number) {
    this.countdown = countdown;
  }
}
