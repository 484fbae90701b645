import { Native, type NativeBody } from '../values/functions.ts';
import type { Table } from '../values/table.ts';
import type { Vm } from '../vm/vm.ts';

export type Bodies = Readonly<Record<string, NativeBody>>;

/** Adds built-ins to a table. `prefix` is the start of their names, such as `string.`. */
export function addFunctions(table: Table, prefix: string, bodies: Bodies, allowsYield = false): void {
  for (const name in bodies) {
    const native = new Native(prefix + name, bodies[name]);
    native.allowsYield = allowsYield;
    table.setField(name, native);
  }
}

/** A new library, as a global and in `package.loaded`. It is watched, so that its functions can be inlined. */
export function openLibrary(vm: Vm, name: string, bodies: Bodies): Table {
  const table = vm.heap.newTable();
  table.watch();
  addFunctions(table, `${name}.`, bodies);
  vm.globals.setField(name, table);
  vm.loaded.setField(name, table);
  return table;
}
