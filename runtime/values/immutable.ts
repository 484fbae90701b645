/**
 * Read-only tables. Such a table gets a shape that no store is compiled or cached for, and its elements move
 * to where no fast path looks. So every store to it arrives at a method here, and other tables test for nothing.
 */
import { immutableError, runtimeError } from '../vm/errors.ts';
import type { Vm } from '../vm/vm.ts';
import { Table } from './table.ts';
import { Thread } from './thread.ts';
import { entries, traversalSteps } from './traversal.ts';
import { isAnyTable, NO_VALUES, type AnyTable, type Value } from './value.ts';

class ImmutableTable extends Table {
  declare kept: Value[];

  override get array(): Value[] {
    return this.kept;
  }

  override get length(): number {
    return this.kept.length;
  }

  override getNumeric(key: number): Value {
    return key > 0 && key <= this.kept.length && (key | 0) === key ? this.kept[key - 1] : this.hash?.get(key);
  }

  override set(): never {
    throw immutableError();
  }

  override setField(): never {
    throw immutableError();
  }

  override setNumeric(): never {
    throw immutableError();
  }

  override setSequence(): never {
    throw immutableError();
  }

  override append(): never {
    throw immutableError();
  }
}

/** With its keys, its values and its metatable. If that cannot be, it throws, and nothing has changed. */
export function makeImmutable(vm: Vm, value: Value, action: string): void {
  const tables = reachableTables(vm, value, action);
  // Boxing floats is the one step that can run out of memory.
  for (const table of tables) if (table instanceof Table) void table.array;
  for (const table of tables) {
    const flag = table instanceof Table ? 'hasImmutableTables' : 'hasImmutableArrays';
    if (!vm.heap[flag]) vm.codeStays.revoke();
    vm.heap[flag] = true;
    if (table instanceof Table) freeze(table);
    else table.freeze();
  }
}

/** Functions and userdata are opaque: they stay as they are, with all that they hold. */
function reachableTables(vm: Vm, root: Value, action: string): Set<AnyTable> {
  const tables = new Set<AnyTable>();
  const visit = (value: Value): void => {
    if (value instanceof Thread)
      throw runtimeError(`attempt to ${action} an object of unsupported type (thread)`);
    if (isAnyTable(value) && !(value instanceof ImmutableTable)) tables.add(value);
  };
  visit(root);
  for (const table of tables) {
    visit(table.metatable ?? undefined);
    if (!(table instanceof Table)) continue;
    vm.meter?.spend(traversalSteps(table));
    for (const entry of entries(table)) entry.forEach(visit);
  }
  return tables;
}

function freeze(table: Table): void {
  const { array, shape } = table;
  shape.watch?.layout.revoke();
  table.shape = shape.immutable();
  table.elements = NO_VALUES;
  (Object.setPrototypeOf(table, ImmutableTable.prototype) as ImmutableTable).kept = array;
}
