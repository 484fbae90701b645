/** `ujit.table`. Like `next`, these take no notice of metamethods. */
import { Table } from '../../values/table.ts';
import { entries, traversalSteps } from '../../values/traversal.ts';
import type { Value } from '../../values/value.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkTable } from '../arguments.ts';
import type { Bodies } from '../library.ts';

export const TABLE_FUNCTIONS: Bodies = {
  keys: (vm, args) => mapped(vm, args, (result, key) => result.append(key)),
  values: (vm, args) => mapped(vm, args, (result, _, value) => result.append(value)),
  shallowcopy: (vm, args) => mapped(vm, args, (result, key, value) => result.set(key, value)),
  toset: (vm, args) => mapped(vm, args, (result, _, value) => result.set(value, true)),
  size(vm, args) {
    let size = 0;
    forEachEntry(vm, args, () => size++);
    return size;
  },
};

function mapped(vm: Vm, args: Value[], add: (result: Table, key: Value, value: Value) => void): Table {
  const result = vm.heap.newTable();
  forEachEntry(vm, args, (key, value) => add(result, key, value));
  return result;
}

function forEachEntry(vm: Vm, args: Value[], visit: (key: Value, value: Value) => void): void {
  const table = checkTable(args, 1);
  if (table instanceof Table) {
    vm.meter?.spend(traversalSteps(table));
    for (const [key, value] of entries(table)) visit(key, value);
  } else {
    vm.meter?.spend(table.length);
    for (let index = 1; index <= table.length; index++) visit(index, table.at(index));
  }
}
