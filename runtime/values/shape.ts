import type { Heap } from '../vm/heap.ts';
import { Watch } from './watch.ts';

/** Keys of a shared shape. A table with more gets a shape of its own. */
const MAX_SHARED_KEYS = 128;
/** Computed keys are more often data than field names, so they start new shared shapes only this far. */
const MAX_COMPUTED_KEYS = 16;
const MAX_COMPUTED_BRANCHES = 96;
const MAX_COMPUTED_SHAPES = 4096;
/** Shapes are never freed, and a `FieldKey` has a column for each. */
const MAX_SHAPE_ID = 32_767;

export const ABSENT = -1;

/**
 * The layout of a table's string keys: which slot holds which, in the order they were added. A slot stays
 * when its value becomes nil. Tables that gain the same keys in the same order share an immutable shape.
 * A dictionary or a watched table owns its shape, which grows in place.
 */
export class Shape {
  readonly heap: Heap;
  /** Dense and unique, or 0. */
  id = 0;
  size: number;
  /** A chain of shared shapes shares these two; entries from `size` on belong to longer shapes. */
  readonly keys: string[];
  private readonly slots: Map<string, number>;
  readonly isOwned: boolean;
  private transitions: Map<string, Shape> | null = null;
  private lastTransition: Shape | null = null;
  private computedBranches = 0;
  /** Set for the tables whose fields compiled code may treat as constants. */
  watch: Watch | null = null;
  /** Its tables are read-only. It has a watch, which nothing ever disturbs. */
  isImmutable = false;
  private immutableTwin: Shape | null = null;
  /** The slot of each metamethod, once this shape has served a metatable. */
  eventSlots: number[] | null = null;
  /** Owned shapes only: the size at which to drop nil slots. */
  compactAt = 0;
  /** Owned shapes only: every slot before this one is nil. */
  firstLive = 0;

  constructor(heap: Heap, keys: string[], slots: Map<string, number>, isOwned: boolean) {
    this.heap = heap;
    this.size = keys.length;
    this.keys = keys;
    this.slots = slots;
    this.isOwned = isOwned;
  }

  static root(heap: Heap): Shape {
    return new Shape(heap, [], new Map(), false).numbered();
  }

  static owned(heap: Heap, keys: string[]): Shape {
    const shape = new Shape(heap, keys, indexOf(keys), true);
    shape.compactAt = Math.max(32, keys.length * 2);
    return shape;
  }

  slotOf(key: string): number {
    const slot = this.slots.get(key);
    return slot !== undefined && slot < this.size ? slot : ABSENT;
  }

  /** The shared shape with one more key, or null when the table should have its own. */
  extendedWith(key: string, isComputed: boolean): Shape | null {
    const last = this.lastTransition;
    if (last !== null && last.keys[this.size] === key) return last;
    const next = this.transitions?.get(key) ?? this.branch(key, isComputed);
    if (next !== null) this.lastTransition = next;
    return next;
  }

  /** Adds a key to an owned shape. */
  append(key: string): void {
    this.heap.noteFieldName(key);
    this.slots.set(key, this.size++);
    this.keys.push(key);
    this.eventSlots = null;
  }

  /** A watched shape with the same slots, for one table to own. */
  watched(): Shape {
    const shape = this.isOwned ? this.renewed() : Shape.owned(this.heap, this.keys.slice(0, this.size));
    shape.watch = new Watch();
    return shape.numbered();
  }

  /** The same slots for a read-only table. Tables that shared a shape go on sharing one. */
  immutable(): Shape {
    if (this.immutableTwin !== null) return this.immutableTwin;
    const twin = new Shape(this.heap, this.keys, this.slots, this.isOwned);
    twin.size = this.size;
    twin.isImmutable = true;
    twin.watch = new Watch();
    return (this.immutableTwin = this.isOwned ? twin : twin.numbered());
  }

  /** The same owned layout under a new identity, which no inline cache holds. */
  private renewed(): Shape {
    const shape = new Shape(this.heap, this.keys, this.slots, true);
    shape.compactAt = this.compactAt;
    return shape;
  }

  private branch(key: string, isComputed: boolean): Shape | null {
    const { heap } = this;
    if (this.size >= MAX_SHARED_KEYS || heap.shapeCount >= MAX_SHAPE_ID) return null;
    if (isComputed) {
      const isCrowded = this.computedBranches >= MAX_COMPUTED_BRANCHES;
      if (isCrowded || this.size >= MAX_COMPUTED_KEYS || heap.computedShapeCount >= MAX_COMPUTED_SHAPES)
        return null;
      this.computedBranches++;
      heap.computedShapeCount++;
    }
    heap.noteFieldName(key);
    const isLongest = this.keys.length === this.size;
    const keys = isLongest ? this.keys : this.keys.slice(0, this.size);
    const slots = isLongest ? this.slots : indexOf(keys);
    slots.set(key, keys.push(key) - 1);
    const next = new Shape(heap, keys, slots, false).numbered();
    (this.transitions ??= new Map()).set(key, next);
    return next;
  }

  private numbered(): this {
    if (this.heap.shapeCount < MAX_SHAPE_ID) this.id = ++this.heap.shapeCount;
    return this;
  }
}

function indexOf(keys: readonly string[]): Map<string, number> {
  const slots = new Map<string, number>();
  for (let slot = 0; slot < keys.length; slot++) slots.set(keys[slot], slot);
  return slots;
}

const NO_COLUMNS = new Int16Array(0);
const UNKNOWN = 0;
const BIAS = 2;
/** Most keys of a large program are seldom used. Giving each its columns at once took 6% of a large test suite. */
const MISSES_BEFORE_GROWTH = 200;

/** A field name from program text, which remembers its slot in every shape that it has met. */
export class FieldKey {
  readonly name: string;
  private biasedSlots = NO_COLUMNS;
  private misses = 0;

  constructor(name: string) {
    this.name = name;
  }

  slotIn(shape: Shape): number {
    const known = this.biasedSlots;
    const biased = shape.id < known.length ? known[shape.id] : UNKNOWN;
    return biased === UNKNOWN ? this.learn(shape) : biased - BIAS;
  }

  private learn(shape: Shape): number {
    const slot = shape.slotOf(this.name);
    // An owned shape may still gain the key.
    if (shape.id === 0 || slot > 30_000 || (slot === ABSENT && shape.isOwned)) return slot;
    if (shape.id >= this.biasedSlots.length) {
      if (++this.misses < MISSES_BEFORE_GROWTH) return slot;
      this.misses = 0;
      const grown = new Int16Array(Math.max(32, shape.id * 2));
      grown.set(this.biasedSlots);
      this.biasedSlots = grown;
    }
    this.biasedSlots[shape.id] = slot + BIAS;
    return slot;
  }
}
