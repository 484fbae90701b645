/** The `table` library, and those of its functions that make or read a whole list. */
import { MAX_ARRAY_LENGTH, MAX_VALUES } from '../../limits.ts';
import { addIntegers, subtractIntegers } from '../../values/arithmetic.ts';
import { IntegerArray, NumberArray } from '../../values/arrays.ts';
import { numberToString } from '../../values/number-text.ts';
import { isNumber, type Integer } from '../../values/numbers.ts';
import { Table } from '../../values/table.ts';
import { isTypedArray, NO_VALUES, typeName, type TypedArray, type Value } from '../../values/value.ts';
import { argumentError, runtimeError } from '../../vm/errors.ts';
import { getIndex } from '../../vm/indexing.ts';
import { Event } from '../../vm/metamethods.ts';
import type { NativeResult } from '../../vm/suspension.ts';
import { runTask, type Task } from '../../vm/tasks.ts';
import type { Vm } from '../../vm/vm.ts';
import {
  checkDouble,
  checkIndex,
  checkInteger,
  isAbsent,
  optInteger,
  optString,
  typeError,
} from '../arguments.ts';
import { openLibrary } from '../library.ts';
import { charged, TextBuilder } from '../string/text-builder.ts';
import { checkList, isPlain, measure } from './access.ts';
import { insert, move, remove } from './editing.ts';
import { sort } from './sort.ts';

/** Up to this many elements, `+` is faster than `join`. */
const SHORT_LIST = 6;

export function openTable(vm: Vm): void {
  openLibrary(vm, 'table', {
    concat,
    insert,
    intarray: (vm, args) => IntegerArray.fixed(vm.heap, checkLength(args), optInteger(args, 2, 0)),
    move,
    numarray: (vm, args) =>
      NumberArray.fixed(vm.heap, checkLength(args), isAbsent(args, 2) ? 0 : checkDouble(args, 2)),
    pack,
    remove,
    slice,
    sort,
    unpack,
  });
}

function concat(vm: Vm, args: Value[]): NativeResult {
  const list = args[0];
  if (!(list instanceof Table) || !isPlain(list)) return runTask(vm, concatWithCalls(vm, args));
  const { array } = list;
  const separator = optString(args, 2, '');
  const first = Number(optInteger(args, 3, 1));
  const last = Number(optInteger(args, 4, array.length));
  if (first < 1 || last > array.length) return runTask(vm, concatWithCalls(vm, args));
  return first > last ? '' : charged(vm.heap, joinElements(vm, array, separator, first, last));
}

/** The elements `first` to `last` of an array part, which holds them. */
function joinElements(vm: Vm, array: Value[], separator: string, first: number, last: number): string {
  if (last - first < SHORT_LIST) {
    let text = elementText(array[first - 1], first);
    for (let index = first + 1; index <= last; index++)
      text += separator + elementText(array[index - 1], index);
    return text;
  }
  const length = last - first + 1 === array.length ? totalLength(array) : NaN;
  if (length >= 0) return join(vm, array, separator, length);
  const pieces = array.slice(first - 1, last);
  for (let slot = 0; slot < pieces.length; slot++) {
    if (typeof pieces[slot] !== 'string') pieces[slot] = elementText(pieces[slot], first + slot);
  }
  return join(vm, pieces, separator, totalLength(pieces));
}

/** NaN unless all the values are strings. */
function totalLength(values: readonly Value[]): number {
  let length = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value !== 'string') return NaN;
    length += value.length;
  }
  return length;
}

/** The text may be far larger than the memory of its pieces, which can all be one string. */
function join(vm: Vm, pieces: readonly Value[], separator: string, piecesLength: number): string {
  vm.heap.requireRoom(piecesLength + separator.length * pieces.length);
  return pieces.join(separator);
}

function* concatWithCalls(vm: Vm, args: Value[]): Task {
  const list = checkList(vm, args, 1, [Event.Index, Event.Length]);
  const length = yield* measure(vm, list);
  const separator = optString(args, 2, '');
  const first = optInteger(args, 3, 1);
  const last = optInteger(args, 4, length);
  const text = new TextBuilder();
  for (let index = first; index <= last; index = addIntegers(index, 1)) {
    vm.meter?.spend(1);
    const element = getIndex(vm, list, index, vm.depth);
    text.add(elementText(element === null ? (yield)[0] : element, index));
    if (index === last) break;
    text.add(separator);
  }
  return text.finish(vm.heap);
}

function elementText(element: Value, index: Integer): string {
  if (typeof element === 'string') return element;
  if (isNumber(element)) return numberToString(element);
  throw runtimeError(`invalid value (${typeName(element)}) at index ${index} in table for 'concat'`);
}

function pack(vm: Vm, args: Value[]): Table {
  const table = vm.heap.newSequence(args.slice());
  table.setField('n', args.length);
  return table;
}

function unpack(vm: Vm, args: Value[]): NativeResult {
  const list = args[0];
  if (!(list instanceof Table) || !isPlain(list)) return runTask(vm, unpackWithCalls(vm, args));
  const first = optInteger(args, 2, 1);
  const count = resultCount(first, optInteger(args, 3, list.array.length));
  vm.meter?.spend(count);
  if (typeof first === 'number' && first >= 1 && first - 1 + count <= list.array.length) {
    return list.array.slice(first - 1, first - 1 + count);
  }
  const elements: Value[] = [];
  for (let offset = 0; offset < count; offset++) elements.push(list.get(addIntegers(first, offset)));
  return elements;
}

function* unpackWithCalls(vm: Vm, args: Value[]): Task {
  const list = args[0];
  const first = optInteger(args, 2, 1);
  const count = resultCount(first, isAbsent(args, 3) ? yield* measure(vm, list) : checkInteger(args, 3));
  vm.meter?.spend(count);
  if (count === 0) return NO_VALUES;
  // The elements gather after the arguments, where the collector sees them.
  for (let offset = 0; offset < count; offset++) {
    const element = getIndex(vm, list, addIntegers(first, offset), vm.depth);
    args.push(element === null ? (yield)[0] : element);
  }
  return args.slice(-count);
}

function resultCount(first: Integer, last: Integer): number {
  if (first > last) return 0;
  const span = subtractIntegers(last, first);
  if (typeof span === 'bigint' || span < 0 || span >= MAX_VALUES)
    throw runtimeError('too many results to unpack');
  return span + 1;
}

function checkLength(args: Value[]): number {
  const length = checkIndex(args, 1);
  if (length < 0 || length > MAX_ARRAY_LENGTH) throw argumentError(1, 'array length out of range');
  return length;
}

function slice(_vm: Vm, args: Value[]): TypedArray {
  const array = args[0];
  const start = checkIndex(args, 2);
  const length = checkIndex(args, 3);
  if (array instanceof Table)
    throw runtimeError('cannot create a slice of a table, integer[] or number[] expected');
  if (!isTypedArray(array)) throw typeError(args, 1, 'integer[] or number[]');
  if (!array.isFixed) throw runtimeError('cannot create slice from dynamic integer[] or number[] array');
  if (start < 1 || length < 1 || start + length - 1 > array.length) {
    throw runtimeError('cannot create a slice of given bounds');
  }
  return array.slice(start, length);
}
