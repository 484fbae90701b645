/** How the `table` functions reach elements: directly where no metamethod can tell, else as Lua code would. */
import { coerceToNumber } from '../../values/number-text.ts';
import { exactInteger, type Integer } from '../../values/numbers.ts';
import { Table } from '../../values/table.ts';
import { isAnyTable, type Value } from '../../values/value.ts';
import { immutableError, runtimeError } from '../../vm/errors.ts';
import { getIndex, setIndex } from '../../vm/indexing.ts';
import { Event, handlerIn, metamethodOf } from '../../vm/metamethods.ts';
import { lengthOf } from '../../vm/operations.ts';
import { settle, type Task } from '../../vm/tasks.ts';
import type { Vm } from '../../vm/vm.ts';
import { typeError } from '../arguments.ts';

export const READ_WRITE_MEASURE: readonly Event[] = [Event.Index, Event.NewIndex, Event.Length];

/** A table, or any value whose metamethods let it stand in for one. */
export function checkList(vm: Vm, args: Value[], position: number, needs: readonly Event[]): Value {
  const list = args[position - 1];
  if (isAnyTable(list) || needs.every((event) => metamethodOf(vm, list, event) !== undefined)) return list;
  throw typeError(args, position, 'table');
}

/** For a function that changes the elements directly. */
export function requireMutable(list: Value): void {
  if (isAnyTable(list) && list.isImmutable) throw immutableError();
}

export function lacks({ metatable }: Table, event: Event): boolean {
  return metatable === null || handlerIn(metatable, event) === undefined;
}

/** A table whose elements and length no metamethod affects. */
export function isPlain(value: Value): boolean {
  if (!(value instanceof Table)) return false;
  return value.metatable === null || READ_WRITE_MEASURE.every((event) => lacks(value, event));
}

export function* measure(vm: Vm, list: Value): Task<Integer> {
  const length = exactInteger(coerceToNumber(yield* settle(lengthOf(vm, list, vm.depth))));
  if (length === undefined) throw runtimeError('object length is not an integer');
  return length;
}

export function read(vm: Vm, list: Value, index: Integer): Task<Value> {
  return settle(getIndex(vm, list, index, vm.depth));
}

export function write(vm: Vm, list: Value, index: Integer, value: Value): Task<Value> {
  return settle(setIndex(vm, list, index, value, vm.depth));
}
