/** `table.insert`, `table.remove` and `table.move`. */
import { addIntegers, subtractIntegers } from '../../values/arithmetic.ts';
import { MAX_INTEGER, type Integer } from '../../values/numbers.ts';
import { Table } from '../../values/table.ts';
import { isTruthy, isTypedArray, NO_VALUES, type TypedArray, type Value } from '../../values/value.ts';
import { argumentError, runtimeError } from '../../vm/errors.ts';
import { getIndex, setIndex } from '../../vm/indexing.ts';
import { Event } from '../../vm/metamethods.ts';
import { equals } from '../../vm/operations.ts';
import type { NativeResult } from '../../vm/suspension.ts';
import { runTask, settle, type Task } from '../../vm/tasks.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkInteger, isAbsent, optInteger } from '../arguments.ts';
import {
  checkList,
  isPlain,
  lacks,
  measure,
  read,
  READ_WRITE_MEASURE,
  write,
  requireMutable,
} from './access.ts';

/** Past this many elements, V8's own block move is faster than a loop. */
const LONG_SHIFT = 32;

export function insert(vm: Vm, args: Value[]): NativeResult {
  const list = args[0];
  const value = args[args.length - 1];
  if (
    list instanceof Table &&
    args.length === 2 &&
    lacks(list, Event.NewIndex) &&
    lacks(list, Event.Length)
  ) {
    if (value !== undefined) list.append(value);
    else requireMutable(list);
  } else if (list instanceof Table && isPlain(list)) {
    insertAt(list, Number(insertionIndex(args, list.array.length)), value);
  } else if (isTypedArray(list)) {
    insertElement(list, Number(insertionIndex(args, list.length)), value);
  } else {
    return runTask(vm, insertWithCalls(vm, args));
  }
  return NO_VALUES;
}

function insertionIndex(args: Value[], length: Integer): Integer {
  const end = addIntegers(length, 1);
  if (args.length === 2) return end;
  if (args.length !== 3) throw runtimeError("wrong number of arguments to 'insert'");
  const index = checkInteger(args, 2);
  if (index < 1 || index > end) throw argumentError(2, 'position out of bounds');
  return index;
}

/** The index is from 1 to one past the length. */
function insertAt(table: Table, index: number, value: Value): void {
  const { length } = table.array;
  if (index <= length) table.append(table.array[length - 1]);
  const { array } = table;
  if (table.hash !== null) {
    for (let key = length; key > index; key--) table.setNumeric(key, table.getNumeric(key - 1));
  } else if (length - index > LONG_SHIFT) {
    array.pop();
    array.splice(index - 1, 0, value);
  } else {
    for (let slot = length - 1; slot >= index; slot--) array[slot] = array[slot - 1];
  }
  table.setNumeric(index, value);
}

/** Appends first, so that a refused value or a fixed length leaves the array as it was. */
function insertElement(array: TypedArray, index: number, value: Value): void {
  array.set(array.length + 1, value);
  if (index === array.length) return;
  for (let key = array.length; key > index; key--) array.set(key, array.at(key - 1));
  array.set(index, value);
}

function* insertWithCalls(vm: Vm, args: Value[]): Task {
  const list = checkList(vm, args, 1, READ_WRITE_MEASURE);
  const length = yield* measure(vm, list);
  const index = insertionIndex(args, length);
  const count = subtractIntegers(addIntegers(length, 1), index);
  yield* copyElements(vm, list, index, list, addIntegers(index, 1), count, true);
  yield* write(vm, list, index, args[args.length - 1]);
  return NO_VALUES;
}

export function remove(vm: Vm, args: Value[]): NativeResult {
  const list = args[0];
  requireMutable(list);
  if (list instanceof Table && args.length === 1 && list.array.length > 0 && lacks(list, Event.Length)) {
    return removeLast(list);
  }
  if (list instanceof Table && isPlain(list))
    return removeAt(list, Number(removalIndex(args, list.array.length)));
  if (isTypedArray(list)) return removeElement(list, Number(removalIndex(args, list.length)));
  return runTask(vm, removeWithCalls(vm, args));
}

function removalIndex(args: Value[], length: Integer): Integer {
  const index = optInteger(args, 2, length);
  if (index === length || (index >= 1 && index <= addIntegers(length, 1))) return index;
  throw argumentError(1, 'position out of bounds');
}

/** The table is not empty. */
export function removeLast(table: Table): Value {
  const last = table.array[table.array.length - 1];
  table.pop();
  return last;
}

/** The index is from 1 to one past the length, or 0 in an empty table. */
function removeAt(table: Table, index: number): Value {
  const { array } = table;
  const { length } = array;
  const removed = table.getNumeric(index);
  if (index >= length) {
    table.setNumeric(index, undefined);
    return removed;
  }
  if (length - index > LONG_SHIFT) {
    if (index === 1) array.shift();
    else array.splice(index - 1, 1);
    array.push(undefined);
  } else {
    for (let slot = index; slot < length; slot++) array[slot - 1] = array[slot];
  }
  if (table.hash !== null) table.hash.firstLiveElement = 0;
  table.pop();
  return removed;
}

function removeElement(array: TypedArray, index: number): Value {
  if (array.isFixed) throw argumentError(1, 'array has a fixed length');
  if (index === 0 || index > array.length) return undefined;
  const removed = array.at(index);
  for (let key = index; key < array.length; key++) array.set(key, array.at(key + 1));
  array.length--;
  return removed;
}

function* removeWithCalls(vm: Vm, args: Value[]): Task {
  const list = checkList(vm, args, 1, READ_WRITE_MEASURE);
  const length = yield* measure(vm, list);
  const index = removalIndex(args, length);
  const removed = yield* read(vm, list, index);
  args.push(removed);
  yield* copyElements(vm, list, addIntegers(index, 1), list, index, subtractIntegers(length, index), false);
  yield* write(vm, list, index < length ? length : index, undefined);
  return removed;
}

export function move(vm: Vm, args: Value[]): NativeResult {
  const first = checkInteger(args, 2);
  const last = checkInteger(args, 3);
  const to = checkInteger(args, 4);
  const source = checkList(vm, args, 1, [Event.Index]);
  const target = checkList(vm, args, isAbsent(args, 5) ? 1 : 5, [Event.NewIndex]);
  if (last < first) return target;
  const span = subtractIntegers(last, first);
  if (span < 0 || span === MAX_INTEGER) throw argumentError(3, 'too many elements to move');
  if (addIntegers(to, span) < to) throw argumentError(4, 'destination wrap around');
  return runTask(vm, moveRange(vm, source, first, target, to, addIntegers(span, 1)));
}

function* moveRange(vm: Vm, source: Value, from: Integer, target: Value, to: Integer, count: Integer): Task {
  const overlaps = to > from && to <= addIntegers(from, subtractIntegers(count, 1));
  const isBackwards = overlaps && isTruthy(yield* settle(equals(vm, source, target, vm.depth)));
  yield* copyElements(vm, source, from, target, to, count, isBackwards);
  return target;
}

function* copyElements(
  vm: Vm,
  source: Value,
  from: Integer,
  target: Value,
  to: Integer,
  count: Integer,
  isBackwards: boolean,
): Task<void> {
  for (let done = 0; done < count; done++) {
    vm.meter?.spend(1);
    const offset = isBackwards ? subtractIntegers(count, done + 1) : done;
    let element = getIndex(vm, source, addIntegers(from, offset), vm.depth);
    if (element === null) element = (yield)[0];
    if (setIndex(vm, target, addIntegers(to, offset), element, vm.depth) === null) yield;
  }
}
