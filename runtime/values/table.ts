import { MAX_HASH_KEYS, MAX_SEQUENCE_LENGTH } from '../limits.ts';
import { operationError } from '../vm/errors.ts';
import { Cost, withoutTrailingNils } from '../vm/heap.ts';
import { HashPart, type HashKey } from './hash-part.ts';
import { HAS_SHRUNK } from './marks.ts';
import { doubleToInteger, float, Float, isFloat, toDouble } from './numbers.ts';
import { ABSENT, Shape } from './shape.ts';
import { NO_VALUES, type Value } from './value.ts';

/** Appends do their bookkeeping when the length has all these bits set. Compiled code inlines the others. */
export const APPEND_CHECK_MASK = 31;
/** Up to this length an array part is copied to grow, since `push` would reserve 17 elements. */
export const SHORT_ARRAY = 3;
/** Up to this key, a list with holes mostly gets the length that it has in the reference. */
const SHORT_LIST = 16;
/** From this length on, a mostly nil array part is taken for a queue, and gives its memory back. */
const MIN_SPARSE_LENGTH = 2 ** 16;
/** A large table asks for room once in this many additions, plus 1. */
const ROOM_CHECK_MASK = 0xffff;

/** Makes V8 keep an array as raw doubles. */
const FRACTION = 0.5;
const NO_FLOATS = [FRACTION];
NO_FLOATS.pop();

/** Bytes for each entry that V8 takes in one step when a part outgrows its storage. */
const enum Growth {
  Element = 12,
  Box = 40,
  HashEntry = 48,
  Field = 56,
}

/**
 * String keys live in `slots`, laid out by `shape`; the keys 1 to `array.length` live in `array`; all
 * others in `hash`. The last element of `array` is never nil, and `hash` never holds the key after it, so
 * `array.length` is always a border.
 *
 * An array part that has only ever had floats appended is kept in `floats`, unboxed: storing a boxed float in
 * an old table costs V8 ten times as much. Reading `array` ends that, so code need not know of it to be right.
 */
export class Table {
  shape: Shape;
  /** May be longer than the shape, with nil in the spare slots. */
  slots: Value[];
  /** The array part, unless that is in `floats`. */
  elements: Value[];
  floats: number[] = NO_FLOATS;
  hash: HashPart | null = null;
  metatable: Table | null = null;
  mark = 0;

  constructor(shape: Shape, slots: Value[], array: Value[]) {
    this.shape = shape;
    this.slots = slots;
    this.elements = array;
  }

  get array(): Value[] {
    if (this.floats.length > 0) this.boxFloats();
    return this.elements;
  }

  get length(): number {
    return this.elements.length + this.floats.length;
  }

  get isImmutable(): boolean {
    return this.shape.isImmutable;
  }

  get(key: Value): Value {
    if (typeof key === 'string') return this.getField(key);
    if (typeof key === 'number') return this.getNumeric(key);
    if (key instanceof Float) {
      const plain = plainKey(key);
      return typeof plain === 'number' ? this.getNumeric(plain) : this.hash?.get(plain);
    }
    return key === undefined ? undefined : this.hash?.get(key);
  }

  getField(key: string): Value {
    const slot = this.shape.slotOf(key);
    return slot === ABSENT ? undefined : this.slots[slot];
  }

  getNumeric(key: number): Value {
    if (key > 0 && (key | 0) === key) {
      if (key <= this.elements.length) return this.elements[key - 1];
      if (key <= this.floats.length) return float(this.floats[key - 1]);
    }
    return this.hash?.get(key);
  }

  /** Throws a `LuaError` for a nil or NaN key, and when the table is full. */
  set(key: Value, value: Value): void {
    if (typeof key === 'string') return this.setField(key, value, true);
    if (key === undefined) throw operationError('table index is nil');
    const plain = key instanceof Float ? plainKey(key) : key;
    if (typeof plain === 'number') this.setNumeric(plain, value);
    else this.setHashed(plain, value);
  }

  setField(key: string, value: Value, isComputed = false): void {
    const slot = this.shape.slotOf(key);
    if (slot !== ABSENT) this.setSlot(slot, value);
    else if (value !== undefined) this.addField(key, value, isComputed);
  }

  setSlot(slot: number, value: Value): void {
    const { shape } = this;
    const old = this.slots[slot];
    this.slots[slot] = value;
    if (!shape.isOwned || old === value) return;
    if (slot < shape.firstLive) shape.firstLive = slot;
    shape.watch?.noteChange(shape.keys[slot]);
  }

  /** The shape lacks the key. */
  addField(key: string, value: Value, isComputed: boolean): void {
    const shared = this.shape.isOwned ? null : this.shape.extendedWith(key, isComputed);
    if (shared !== null) return this.extend(shared, value);
    if (this.shape.size >= this.shape.compactAt) this.compactFields();
    const { shape } = this;
    if (shape.size >= MAX_HASH_KEYS) throw operationError('table overflow');
    if ((shape.size & ROOM_CHECK_MASK) === 0) shape.heap.requireRoom(shape.size * Growth.Field);
    shape.heap.credit -= Cost.HashEntry;
    shape.append(key);
    this.extend(shape, value);
    shape.watch?.noteAddition(key);
  }

  /** Takes a shape that has one more key, and gives that key its value. */
  extend(shape: Shape, value: Value): void {
    const slot = shape.size - 1;
    if (slot < this.slots.length) this.slots[slot] = value;
    else this.growSlots(value);
    this.shape = shape;
  }

  setNumeric(key: number, value: Value): void {
    const { length } = this;
    if (key > 0 && key <= length + 1 && (key | 0) === key) {
      if (key > length) {
        if (value !== undefined) this.append(value);
      } else if (value === undefined && key === length) {
        this.pop();
      } else if (this.floats.length > 0 && isFloat(value)) {
        this.floats[key - 1] = toDouble(value);
      } else {
        this.array[key - 1] = value;
        if (this.hash !== null && key <= this.hash.firstLiveElement) this.hash.firstLiveElement = 0;
      }
    } else if (Number.isNaN(key)) {
      throw operationError('table index is NaN');
    } else {
      // A traversal may assign to the keys that it finds, and those must not move.
      const mayJoin =
        key > 2 && key <= SHORT_LIST && value !== undefined && this.hash?.get(key) === undefined;
      this.setHashed(key, value);
      if (mayJoin) this.spanHoles(key);
    }
  }

  /** Stores a value that is not nil at `#t + 1`. */
  append(value: Value): void {
    if (this.elements.length === 0 && isFloat(value) && this.appendFloat(toDouble(value))) return;
    const { array } = this;
    const { length } = array;
    if (length < SHORT_ARRAY) {
      this.elements = length === 0 ? [value] : length === 1 ? [array[0], value] : [array[0], array[1], value];
    } else {
      if ((length & APPEND_CHECK_MASK) === APPEND_CHECK_MASK && !this.prepareToGrow(length)) {
        return this.setHashed(length + 1, value);
      }
      this.array.push(value);
    }
    if (this.hash !== null) this.absorbFollowers(this.hash, length);
  }

  /** Stores a constructor's values after `offset`. Nils among them become holes in the array part. */
  setSequence(offset: number, values: readonly Value[]): void {
    if (this.hash !== null || this.array.length > offset) {
      return values.forEach((value, index) => this.setNumeric(offset + index + 1, value));
    }
    this.shape.heap.credit -= Cost.Slot * values.length;
    if (offset === 0) {
      this.elements = withoutTrailingNils(values.slice());
      return;
    }
    const array = this.array.length === 0 ? [undefined] : this.array;
    while (array.length < offset) array.push(undefined);
    for (const value of values) array.push(value);
    this.elements = withoutTrailingNils(array);
  }

  /** Clears the last element of a non-empty array part. */
  pop(): void {
    const { array } = this;
    do array.pop();
    while (array.length > 0 && array[array.length - 1] === undefined);
    this.mark |= HAS_SHRUNK;
  }

  setMetatable(metatable: Table | null): void {
    if (metatable !== this.metatable) this.shape.watch?.layout.revoke();
    this.metatable = metatable;
  }

  /** Lets compiled code treat the settled fields of this table as constants. */
  watch(): void {
    if (this.shape.watch === null) this.shape = this.shape.watched();
  }

  /** False if the hash part has a say in it. */
  private appendFloat(value: number): boolean {
    const { floats, hash } = this;
    const { length } = floats;
    if (hash !== null && (hash.entryOf(length + 1) !== ABSENT || hash.entryOf(length + 2) !== ABSENT))
      return false;
    if (hash !== null) hash.firstLiveElement = 0;
    if ((length & APPEND_CHECK_MASK) === APPEND_CHECK_MASK) this.chargeForGrowth(length);
    if (length === 0) this.floats = [FRACTION];
    this.floats[length] = value;
    return true;
  }

  private boxFloats(): void {
    const elements: Value[] = [undefined];
    this.shape.heap.requireRoom(this.floats.length * Growth.Box);
    this.floats.forEach((value, index) => (elements[index] = float(value)));
    this.elements = elements;
    this.floats = NO_FLOATS;
  }

  private chargeForGrowth(length: number): void {
    if (length + 1 >= MAX_SEQUENCE_LENGTH) throw operationError('table overflow');
    if (((length + 1) & ROOM_CHECK_MASK) === 0) this.shape.heap.requireRoom(length * Growth.Element);
    this.shape.heap.credit -= Cost.Slot * (APPEND_CHECK_MASK + 1);
  }

  /** `push` would reserve 17 slots at once, which most objects never use. */
  private growSlots(value: Value): void {
    const { slots } = this;
    if (slots.length === 0) this.slots = [value, undefined];
    else if (slots.length === 1) this.slots = [slots[0], value];
    else if (slots.length === 2) this.slots = [slots[0], slots[1], value, undefined];
    else slots.push(value);
    this.shape.heap.credit -= Cost.Slot;
  }

  /** Gives the table a shape of its own, without the nil slots if they are worth dropping. */
  private compactFields(): void {
    const { shape, slots } = this;
    let live = 0;
    for (let slot = 0; slot < shape.size; slot++) if (slots[slot] !== undefined) live++;
    if (shape.isOwned && live * 2 > shape.size) {
      shape.compactAt = shape.size * 2;
      return;
    }
    shape.watch?.layout.revoke();
    const keys = shape.keys.slice(0, shape.size).filter((_, slot) => slots[slot] !== undefined);
    this.shape = Shape.owned(shape.heap, keys);
    this.slots = slots.filter((value) => value !== undefined);
    shape.heap.credit -= Cost.Dictionary;
  }

  /** False when the array part has moved to the hash part instead. */
  private prepareToGrow(length: number): boolean {
    this.chargeForGrowth(length);
    const { array } = this;
    const isPowerOfTwo = (length & (length + 1)) === 0;
    if (length < MIN_SPARSE_LENGTH || !isPowerOfTwo || array[0] !== undefined) return true;
    const live = array.reduce((count: number, value) => (value === undefined ? count : count + 1), 0);
    if (live * 8 > length) return true;
    this.elements = NO_VALUES;
    array.forEach((value, index) => this.setHashed(index + 1, value));
    return false;
  }

  private absorbFollowers(hash: HashPart, firstNew: number): void {
    if (hash.firstLiveElement > firstNew) hash.firstLiveElement = firstNew;
    hash.take(firstNew + 1);
    for (let value; (value = hash.take(this.array.length + 1)) !== undefined;) this.array.push(value);
  }

  private setHashed(key: HashKey, value: Value): void {
    const { hash } = this;
    const entry = hash === null ? ABSENT : hash.entryOf(key);
    if (hash !== null && entry !== ABSENT) {
      hash.values[entry] = value;
      if (entry < hash.firstLive) hash.firstLive = entry;
    } else if (value === undefined) {
      return;
    } else if (hash !== null && hash.keys.length === hash.capacity) {
      this.rehash(hash);
      if (typeof key === 'number') this.setNumeric(key, value);
      else this.setHashed(key, value);
    } else {
      this.shape.heap.credit -= hash === null ? Cost.Dictionary : Cost.HashEntry;
      (this.hash ??= new HashPart(4)).add(key, value);
    }
  }

  /**
   * A list with a few nils has several borders, and programs rely on the one that the reference happens to
   * give: it takes a key into its array part if that leaves a power of two more than half full,
   * and finds a border there by bisection.
   */
  private spanHoles(key: number): void {
    const { hash } = this;
    const size = 2 ** (32 - Math.clz32(key - 1));
    if (hash === null || (key | 0) !== key || hash.keys.length > SHORT_LIST) return;
    if ((this.length + hash.keys.length) * 2 <= size) return;
    let used = 0;
    for (let index = 1; index <= size; index++) if (this.getNumeric(index) !== undefined) used++;
    if (used * 2 <= size) return;
    let [border, beyond] = [this.getNumeric(size) === undefined ? 0 : size, size];
    while (beyond - border > 1) {
      const middle = (border + beyond) >> 1;
      if (this.getNumeric(middle) === undefined) beyond = middle;
      else border = middle;
    }
    const { length } = this;
    if (border <= length) return;
    if (length === 0) this.elements = [undefined];
    while (this.array.length < border) this.array.push(hash.take(this.array.length + 1));
    this.absorbFollowers(hash, length);
  }

  /** Drops the nil entries, and moves the integer keys that are dense enough to the array part. */
  private rehash(old: HashPart): void {
    const { keys, values } = old;
    const oldLength = this.array.length;
    const length = old.densestLength(oldLength, MAX_SEQUENCE_LENGTH - APPEND_CHECK_MASK - 2);
    const moves = (key: HashKey): key is number =>
      typeof key === 'number' && key > oldLength && key <= length && (key | 0) === key;
    let staying = 0;
    for (let entry = 0; entry < keys.length; entry++) {
      if (values[entry] !== undefined && !moves(keys[entry])) staying++;
    }
    if (staying >= MAX_HASH_KEYS) throw operationError('table overflow');
    this.shape.heap.requireRoom(staying * Growth.HashEntry);
    if (length > 0 && oldLength === 0) this.elements = [undefined];
    while (this.array.length < length) this.array.push(undefined);
    const capacity = Math.min(2 ** (32 - Math.clz32((staying + (staying >> 1)) | 3)), MAX_HASH_KEYS + 1);
    const hash = new HashPart(capacity);
    for (let entry = 0; entry < keys.length; entry++) {
      const key = keys[entry];
      if (values[entry] === undefined) continue;
      if (moves(key)) this.array[key - 1] = values[entry];
      else hash.add(key, values[entry]);
    }
    this.hash = staying === 0 ? null : hash;
    if (length > oldLength) this.absorbFollowers(hash, oldLength);
  }
}

/** A float with an integer value is the same key as that integer. */
export function plainKey(key: Float): number | bigint {
  return doubleToInteger(key.value) ?? key.value;
}
