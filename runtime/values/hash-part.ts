import { hashOf } from './marks.ts';
import { ABSENT } from './shape.ts';
import type { LuaObject, Value } from './value.ts';

/** A key that is neither a string nor in the array part. A float key is its raw double. */
export type HashKey = boolean | number | bigint | LuaObject;

/** Up to this many entries, a scan is quicker than an index and far smaller. */
const MAX_SCANNED = 8;

/**
 * Entries in order of insertion. An entry stays when its value becomes nil, so that a traversal can go on
 * from it; the table builds a new part without such entries once `capacity` is reached.
 */
export class HashPart {
  readonly keys: HashKey[] = [];
  readonly values: Value[] = [];
  readonly capacity: number;
  /** Open addressing for objects and 32-bit integers, at a third of the cost of a `Map`. Holds entry numbers plus 1. */
  private buckets: Int32Array | null = null;
  private others: Map<HashKey, number> | null = null;
  /** Every entry before this one is nil. */
  firstLive = 0;
  /** Every element of the table's array part before this one is nil. */
  firstLiveElement = 0;

  /** The capacity is a power of two. */
  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get(key: HashKey): Value {
    const entry = this.entryOf(key);
    return entry === ABSENT ? undefined : this.values[entry];
  }

  entryOf(key: HashKey): number {
    const { keys } = this;
    if (this.capacity <= MAX_SCANNED) {
      for (let entry = 0; entry < keys.length; entry++) if (keys[entry] === key) return entry;
      return ABSENT;
    }
    if (!hasBucket(key)) return this.others?.get(key) ?? ABSENT;
    const { buckets } = this;
    if (buckets === null) return ABSENT;
    const mask = buckets.length - 1;
    for (let bucket = scatter(key) & mask; ; bucket = (bucket + 1) & mask) {
      const entry = buckets[bucket] - 1;
      if (entry === ABSENT || keys[entry] === key) return entry;
    }
  }

  /** The key has no entry, and there is room. */
  add(key: HashKey, value: Value): void {
    const entry = this.keys.push(key) - 1;
    this.values.push(value);
    if (this.capacity <= MAX_SCANNED) return;
    if (!hasBucket(key)) {
      (this.others ??= new Map()).set(key, entry);
      return;
    }
    const buckets = (this.buckets ??= new Int32Array(this.capacity * 2));
    const mask = buckets.length - 1;
    let bucket = scatter(key) & mask;
    while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
    buckets[bucket] = entry + 1;
  }

  /** Gives up an index to the array part, so that no traversal looks for it here. NaN equals no key. */
  take(index: number): Value {
    const entry = this.entryOf(index);
    if (entry === ABSENT) return undefined;
    const value = this.values[entry];
    this.keys[entry] = NaN;
    this.values[entry] = undefined;
    return value;
  }

  /**
   * The greatest length to which an array part of `length` can grow by these entries, with more than half
   * of the new elements in use.
   */
  densestLength(length: number, limit: number): number {
    let counts: number[] | null = null;
    const highest: number[] = [];
    for (let entry = 0; entry < this.keys.length; entry++) {
      const key = this.keys[entry];
      if (typeof key !== 'number' || (key | 0) !== key || key <= length || key > limit) continue;
      if (this.values[entry] === undefined) continue;
      const magnitude = 32 - Math.clz32(key - length - 1);
      (counts ??= new Array<number>(33).fill(0))[magnitude]++;
      highest[magnitude] = Math.max(highest[magnitude] ?? 0, key);
    }
    let best = length;
    let total = 0;
    counts?.forEach((count, magnitude) => {
      total += count;
      if (count > 0 && total * 2 > highest[magnitude] - length) best = highest[magnitude];
    });
    return best;
  }
}

function hasBucket(key: HashKey): key is number | LuaObject {
  return typeof key === 'number' ? (key | 0) === key : typeof key === 'object';
}

function scatter(key: number | LuaObject): number {
  const mixed = Math.imul(typeof key === 'number' ? key : hashOf(key), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}
