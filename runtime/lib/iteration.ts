/** `next`, `pairs` and `ipairs`. */
import { addIntegers } from '../values/arithmetic.ts';
import { Native } from '../values/functions.ts';
import { exactInteger, type Integer } from '../values/numbers.ts';
import { Table } from '../values/table.ts';
import { advance, cursorOf, keyAt, NO_ENTRY, valueAt } from '../values/traversal.ts';
import { isTypedArray, type TypedArray, type Value } from '../values/value.ts';
import { operationError } from '../vm/errors.ts';
import { getIndex } from '../vm/indexing.ts';
import { Event, metamethodOf } from '../vm/metamethods.ts';
import type { NativeResult, Results } from '../vm/suspension.ts';
import { callForAll, runTask, type Task } from '../vm/tasks.ts';
import type { Vm } from '../vm/vm.ts';
import { checkAny, checkInteger, checkTable } from './arguments.ts';
import { addFunctions } from './library.ts';

export function openIteration(vm: Vm): void {
  const nextNative = (vm.next = new Native('next', next));
  const ipairsIterator = (vm.nextElement = new Native('ipairs.next', nextElement));
  vm.globals.setField('next', nextNative);
  addFunctions(vm.globals, '', {
    pairs: (vm, args) => startLoop(vm, args, Event.Pairs, nextNative, undefined),
    ipairs: (vm, args) => startLoop(vm, args, Event.IndexedPairs, ipairsIterator, 0),
  });
}

function startLoop(vm: Vm, args: Value[], event: Event, iterator: Native, control: Value): NativeResult {
  const subject = checkAny(args, 1);
  const handler = metamethodOf(vm, subject, event);
  return handler === undefined
    ? [iterator, subject, control]
    : runTask(vm, customPairs(vm, handler, subject));
}

function* customPairs(vm: Vm, handler: Value, subject: Value): Task {
  const [iterator, state, control] = yield* callForAll(vm, handler, [subject]);
  return [iterator, state, control];
}

function next(_vm: Vm, args: Value[]): Results {
  const table = checkTable(args, 1);
  const previous = table instanceof Table ? cursorOf(table, args[1]) : indexOfKey(args[1]);
  if (previous === undefined) throw operationError("invalid key to 'next'");
  if (!(table instanceof Table)) return elementEntry(table, previous + 1);
  const cursor = advance(table, previous);
  return cursor === NO_ENTRY ? undefined : [keyAt(table, cursor), valueAt(table, cursor)];
}

/** A key past the end is allowed, because an array may shrink during a traversal. */
function indexOfKey(key: Value): number | undefined {
  const index = key === undefined ? 0 : exactInteger(key);
  return typeof index === 'number' && index >= 0 ? index : undefined;
}

function elementEntry(array: TypedArray, index: Integer): Results {
  return typeof index === 'number' && index >= 1 && index <= array.length
    ? [index, array.at(index)]
    : undefined;
}

function nextElement(vm: Vm, args: Value[]): NativeResult {
  const subject = args[0];
  const index = addIntegers(checkInteger(args, 2), 1);
  if (isTypedArray(subject)) return elementEntry(subject, index);
  const element = getIndex(vm, subject, index, vm.depth);
  if (element !== null) return entryUnlessNil(index, element);
  vm.continuation = { resume: (_vm, results): Results => entryUnlessNil(index, results[0]) };
  return null;
}

function entryUnlessNil(index: Integer, element: Value): Results {
  return element === undefined ? undefined : [index, element];
}
