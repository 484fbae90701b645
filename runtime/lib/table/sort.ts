/** `table.sort`. It orders a copy of the elements, and stores that back. */
import { MAX_SEQUENCE_LENGTH } from '../../limits.ts';
import { NumberArray } from '../../values/arrays.ts';
import { Table } from '../../values/table.ts';
import { isTruthy, isTypedArray, NO_VALUES, type Value } from '../../values/value.ts';
import { call2 } from '../../vm/calls.ts';
import { argumentError, runtimeError } from '../../vm/errors.ts';
import { getIndex, setIndex } from '../../vm/indexing.ts';
import { lessThan } from '../../vm/operations.ts';
import type { NativeResult, Outcome } from '../../vm/suspension.ts';
import { runTask, type Task } from '../../vm/tasks.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkFunction, isAbsent } from '../arguments.ts';
import { checkList, measure, READ_WRITE_MEASURE, requireMutable } from './access.ts';

/** From this length on, V8's sort of a typed array repays making one. */
const MIN_NATIVE_LENGTH = 16;
/** A split this uneven hints at an input that defeats the middle as a pivot. */
const BAD_SPLIT_RATIO = 128;
const SCRAMBLE_MULTIPLIER = 0x9e3779b1;

export function sort(vm: Vm, args: Value[]): NativeResult {
  const list = checkList(vm, args, 1, READ_WRITE_MEASURE);
  requireMutable(list);
  if (isAbsent(args, 2) && sortNatively(list)) return NO_VALUES;
  return runTask(vm, sortWithCalls(vm, list, args));
}

/** Serves the lists whose order leaves no choice: all plain numbers, or all strings. */
function sortNatively(list: Value): boolean {
  if (list instanceof NumberArray) list.data.subarray(1, list.length + 1).sort();
  else if (isTypedArray(list) && !list.isWide) list.words.subarray(1, list.length + 1).sort();
  else return list instanceof Table && list.metatable === null && sortPrimitives(list.array);
  return true;
}

function sortPrimitives(elements: Value[]): boolean {
  if (elements.length < MIN_NATIVE_LENGTH) return false;
  if (elements.every((element) => typeof element === 'string')) {
    elements.sort();
    return true;
  }
  if (!elements.every((element) => typeof element === 'number' && !Number.isNaN(element))) return false;
  const numbers = elements as number[];
  const areSmall = numbers.every((number) => (number | 0) === number);
  const sorted = (areSmall ? new Int32Array(numbers) : new Float64Array(numbers)).sort();
  for (let index = 0; index < sorted.length; index++) elements[index] = sorted[index];
  return true;
}

function* sortWithCalls(vm: Vm, list: Value, args: Value[]): Task {
  const length = yield* measure(vm, list);
  if (length <= 1) return NO_VALUES;
  if (length > MAX_SEQUENCE_LENGTH) throw argumentError(1, 'array too big');
  const order = isAbsent(args, 2) ? undefined : checkFunction(args, 2);
  const elements: Value[] = [];
  for (let index = 1; index <= length; index++) {
    const element = getIndex(vm, list, index, vm.depth);
    elements.push(element === null ? (yield)[0] : element);
  }
  args.push(vm.heap.newSequence(elements.slice()));
  yield* quicksort(vm, elements, order);
  for (let index = 1; index <= length; index++) {
    if (setIndex(vm, list, index, elements[index - 1], vm.depth) === null) yield;
  }
  return NO_VALUES;
}

/**
 * Sedgewick's median-of-three quicksort. The reference uses the same method, so elements that compare as
 * equal mostly end up in the order that its users are used to. The first and the last element of a range
 * stop the scans, unless the order contradicts itself.
 */
function* quicksort(vm: Vm, elements: Value[], order: Value): Task<void> {
  const ranges = [0, elements.length - 1];
  let scramble = 0;
  while (ranges.length > 0) {
    const high = ranges.pop() ?? 0;
    const low = ranges.pop() ?? 0;
    if (precedes(vm, order, elements[high], elements[low]) ?? isTruthy((yield)[0])) swap(elements, low, high);
    if (high - low === 1) continue;

    const middle = scramble === 0 ? (low + high) >> 1 : low + 1 + (scramble % (high - low - 1));
    if (precedes(vm, order, elements[middle], elements[low]) ?? isTruthy((yield)[0]))
      swap(elements, middle, low);
    else if (precedes(vm, order, elements[high], elements[middle]) ?? isTruthy((yield)[0]))
      swap(elements, middle, high);
    if (high - low === 2) continue;

    const pivot = elements[middle];
    const pivotPlace = high - 1;
    swap(elements, middle, pivotPlace);
    let left = low;
    let right = pivotPlace;
    for (;;) {
      while (precedes(vm, order, elements[++left], pivot) ?? isTruthy((yield)[0])) {
        if (left === pivotPlace) throw runtimeError('invalid order function for sorting');
      }
      while (precedes(vm, order, pivot, elements[--right]) ?? isTruthy((yield)[0])) {
        if (right < left) throw runtimeError('invalid order function for sorting');
      }
      if (right < left) break;
      swap(elements, left, right);
    }
    swap(elements, left, pivotPlace);

    if (high - left > 1) ranges.push(left + 1, high);
    if (left - low > 1) ranges.push(low, left - 1);
    if (Math.min(left - low, high - left) * BAD_SPLIT_RATIO < high - low) {
      scramble = Math.imul(scramble + high, SCRAMBLE_MULTIPLIER) >>> 2;
    }
  }
}

/** Null when the comparison was suspended. */
function precedes(vm: Vm, order: Value, left: Value, right: Value): boolean | null {
  const outcome: Outcome =
    order === undefined ? lessThan(vm, left, right, vm.depth) : call2(vm, order, left, right, vm.depth);
  return outcome === null ? null : isTruthy(outcome);
}

function swap(elements: Value[], first: number, second: number): void {
  const element = elements[first];
  elements[first] = elements[second];
  elements[second] = element;
}
