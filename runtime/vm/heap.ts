import { FieldKey, Shape } from '../values/shape.ts';
import { Table } from '../values/table.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { memoryError } from './errors.ts';

/** Estimated bytes, for pacing and for `collectgarbage("count")`. */
export const enum Cost {
  Slot = 16,
  String = 32,
  HashEntry = 48,
  Closure = 80,
  Table = 96,
  Dictionary = 160,
  Thread = 400,
}

/** These bound the memory of an engine that keeps loading new code. */
const MAX_SHARED_FIELD_KEYS = 20_000;
const MAX_SAMPLING_SITES = 256;

/** Smaller blocks fit in the memory that is kept in hand, so the periodic check is soon enough for them. */
const LARGE_BLOCK_BYTES = 2 ** 24;

/** What one engine's values have in common: their shapes, and a count of what they allocate. */
export class Heap {
  /**
   * Bytes that may be allocated before the engine needs attention. Running code tests its sign at calls and
   * loops, so anything else that needs attention makes it negative too.
   */
  credit = 0;
  private granted = 0;
  shapeCount = 0;
  computedShapeCount = 0;
  /** Some table has had a `__mode` field, so there may be weak tables. */
  hasSeenMode = false;
  // Until the first of each is made, compiled code takes no account of them.
  hasImmutableTables = false;
  hasImmutableArrays = false;
  readonly emptyShape: Shape = Shape.root(this);
  /** Constructors that may hold on to a table of theirs, however large it grows. */
  private readonly samplingSites = new Set<{ learn(): void }>();
  private readonly fieldKeys = new Map<string, FieldKey>();
  private readonly claim: (bytes: number) => boolean;

  constructor(claim: (bytes: number) => boolean) {
    this.claim = claim;
  }

  /** Instructions that name the same field share what they learn about it. */
  fieldKey(name: string): FieldKey {
    let key = this.fieldKeys.get(name);
    if (key === undefined) {
      if (this.fieldKeys.size >= MAX_SHARED_FIELD_KEYS) this.fieldKeys.clear();
      this.fieldKeys.set(name, (key = new FieldKey(name)));
    }
    return key;
  }

  noteFieldName(name: string): void {
    if (name !== '__mode' || this.hasSeenMode) return;
    this.hasSeenMode = true;
    this.demandAttention();
  }

  noteSampling(site: { learn(): void }): void {
    if (this.samplingSites.size >= MAX_SAMPLING_SITES) this.dropSamples();
    this.samplingSites.add(site);
  }

  dropSamples(): void {
    for (const site of this.samplingSites) site.learn();
    this.samplingSites.clear();
  }

  /** Ends the credit, without losing count of what was allocated. */
  demandAttention(): void {
    this.grant(-1);
  }

  grant(credit: number): void {
    this.granted += credit - this.credit;
    this.credit = credit;
  }

  /** Bytes allocated since the engine was made. */
  get allocated(): number {
    return this.granted - this.credit;
  }

  newTable(): Table {
    this.credit -= Cost.Table;
    return new Table(this.emptyShape, NO_VALUES, NO_VALUES);
  }

  /** A table of these elements, which keeps the list. */
  newSequence(elements: Value[]): Table {
    this.credit -= Cost.Table + Cost.Slot * elements.length;
    return new Table(this.emptyShape, NO_VALUES, withoutTrailingNils(elements));
  }

  /** Accounts for `count` items of `size` bytes, and gives the count back. */
  reserve(count: number, size: number): number {
    this.credit -= count * size;
    return count;
  }

  /** `reserve`, before a block whose size the program chose is allocated. Throws if it cannot fit. */
  reserveBlock(count: number, size: number): number {
    this.requireRoom(count * size);
    return this.reserve(count, size);
  }

  requireRoom(bytes: number): void {
    if (!this.hasRoom(bytes)) throw memoryError();
  }

  hasRoom(bytes: number): boolean {
    return bytes < LARGE_BLOCK_BYTES || this.claim(bytes);
  }
}

export function withoutTrailingNils(elements: Value[]): Value[] {
  while (elements.length > 0 && elements[elements.length - 1] === undefined) elements.pop();
  return elements;
}
