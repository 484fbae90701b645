/** Ravi's `number[]` and `integer[]`. Elements are 1 to `length`; slot 0 exists too. */
import { MAX_ARRAY_LENGTH } from '../limits.ts';
import { arrayError, elementError, immutableError, operationError } from '../vm/errors.ts';
import { describeFound } from '../vm/type-checks.ts';
import type { Heap } from '../vm/heap.ts';
import { fromHalves, highHalf, lowHalf } from './halves.ts';
import { exactInteger, float, isNumber, toDouble, type Integer } from './numbers.ts';
import type { Table } from './table.ts';
import type { Value } from './value.ts';

const INITIAL_CAPACITY = 8;

/** Its methods throw a `LuaError` for a wrong index or value. */
abstract class BaseArray {
  length: number;
  readonly isFixed: boolean;
  metatable: Table | null = null;
  /** The array whose memory this slice shares. */
  parent: NumberArray | IntegerArray | null = null;
  mark = 0;
  protected readonly heap: Heap;
  private isFrozen = false;

  constructor(heap: Heap, length: number, isFixed: boolean) {
    this.heap = heap;
    this.length = length;
    this.isFixed = isFixed;
  }

  /** The index is from 0 to `length`. */
  abstract at(index: number): Value;

  abstract set(key: Value, value: Value): void;

  get(key: Value): Value {
    return this.at(toIndex(key, this.length, this.length));
  }

  /** Slices share their memory, so one that is read-only makes all so. */
  get isImmutable(): boolean {
    return this.parent === null ? this.isFrozen : this.owner.isFrozen;
  }

  freeze(): void {
    this.owner.isFrozen = true;
  }

  private get owner(): BaseArray {
    let owner: BaseArray = this.parent ?? this;
    while (owner.parent !== null) owner = owner.parent;
    return owner;
  }

  /** The index that a store to `key` writes, after making room for an append. */
  protected claim(key: Value): number {
    if (this.heap.hasImmutableArrays && this.isImmutable) throw immutableError();
    const index = toIndex(key, this.length, this.isFixed ? this.length : this.length + 1);
    if (index > this.length) {
      if (index > MAX_ARRAY_LENGTH) throw operationError('array length out of range');
      this.reserve(index);
      this.length = index;
    }
    return index;
  }

  protected abstract reserve(index: number): void;
}

function toIndex(key: Value, length: number, last: number): number {
  const index = exactInteger(key);
  if (index === undefined) {
    throw arrayError(
      'attempt to incorrectly index a table value',
      `: integer expected, got ${describeFound(key)}`,
    );
  }
  if (typeof index === 'bigint' || index < 0 || index > last) {
    throw arrayError('array out of bounds', `: index ${index}, length ${length}`);
  }
  return index;
}

export class NumberArray extends BaseArray {
  data: Float64Array;

  constructor(heap: Heap, length: number, isFixed: boolean, data: Float64Array) {
    super(heap, length, isFixed);
    this.data = data;
  }

  static dynamic(heap: Heap): NumberArray {
    return new NumberArray(heap, 0, false, new Float64Array(heap.reserve(INITIAL_CAPACITY, 8)));
  }

  static fixed(heap: Heap, length: number, initial: number): NumberArray {
    const data = new Float64Array(heap.reserveBlock(length + 1, 8));
    return new NumberArray(heap, length, true, Object.is(initial, 0) ? data : data.fill(initial, 1));
  }

  at(index: number): Value {
    return float(this.data[index]);
  }

  set(key: Value, value: Value): void {
    if (!isNumber(value)) throw elementError('number', value);
    const index = this.claim(key);
    this.data[index] = toDouble(value);
  }

  /** The array is fixed, and holds the range. */
  slice(start: number, length: number): NumberArray {
    const slice = new NumberArray(this.heap, length, true, this.data.subarray(start - 1, start + length));
    slice.parent = this;
    return slice;
  }

  protected reserve(index: number): void {
    if (index < this.data.length) return;
    const data = new Float64Array(this.heap.reserveBlock(Math.min(index * 2, MAX_ARRAY_LENGTH + 1), 8));
    data.set(this.data);
    this.data = data;
  }
}

/**
 * Holds one 32-bit word for each element until a value needs more, and from then on two, low first. Both
 * widths use the same kind of typed array, so V8 sees one type wherever compiled code reads either.
 */
export class IntegerArray extends BaseArray {
  words: Int32Array;
  isWide = false;

  constructor(heap: Heap, length: number, isFixed: boolean, words: Int32Array) {
    super(heap, length, isFixed);
    this.words = words;
  }

  static dynamic(heap: Heap): IntegerArray {
    return new IntegerArray(heap, 0, false, new Int32Array(heap.reserve(INITIAL_CAPACITY, 4)));
  }

  static fixed(heap: Heap, length: number, initial: Integer): IntegerArray {
    const array = new IntegerArray(heap, length, true, new Int32Array(heap.reserveBlock(length + 1, 4)));
    if (initial !== lowHalf(initial))
      for (let index = 1; index <= length; index++) array.store(index, initial);
    else if (initial !== 0) array.words.fill(lowHalf(initial), 1);
    return array;
  }

  at(index: number): Integer {
    const { words } = this;
    return this.isWide ? fromHalves(words[index * 2 + 1], words[index * 2]) : words[index];
  }

  set(key: Value, value: Value): void {
    const element = exactInteger(value);
    if (element === undefined) throw elementError('integer', value);
    this.store(this.claim(key), element);
  }

  /** The array is fixed, and holds the range. It widens first, since shared memory can never move. */
  slice(start: number, length: number): IntegerArray {
    if (!this.isWide) this.widen();
    const slice = new IntegerArray(
      this.heap,
      length,
      true,
      this.words.subarray(start * 2 - 2, (start + length) * 2),
    );
    slice.isWide = true;
    slice.parent = this;
    return slice;
  }

  /** The index is from 0 to `length`. */
  store(index: number, value: Integer): void {
    const low = lowHalf(value);
    if (!this.isWide) {
      if (low === value) {
        this.words[index] = low;
        return;
      }
      this.widen();
    }
    this.words[index * 2] = low;
    this.words[index * 2 + 1] = highHalf(value);
  }

  protected reserve(index: number): void {
    const width = this.isWide ? 2 : 1;
    if (index * width < this.words.length) return;
    const words = new Int32Array(
      this.heap.reserveBlock(Math.min(index * 2, MAX_ARRAY_LENGTH + 1) * width, 4),
    );
    words.set(this.words);
    this.words = words;
  }

  private widen(): void {
    const narrow = this.words;
    const words = new Int32Array(this.heap.reserveBlock(narrow.length * 2, 4));
    for (let index = 0; index <= this.length; index++) {
      words[index * 2] = narrow[index];
      words[index * 2 + 1] = narrow[index] >> 31;
    }
    this.words = words;
    this.isWide = true;
  }
}
