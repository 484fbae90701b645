/** The Lua module `ravic.values`. */
import { checkString, checkTable, optIndex } from '../../../runtime/lib/arguments.ts';
import { addFunctions } from '../../../runtime/lib/library.ts';
import type { Table } from '../../../runtime/values/table.ts';
import { isAnyTable, isTruthy, type Value } from '../../../runtime/values/value.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { closestName } from '../../check/spelling.ts';
import { entriesOf } from './contents.ts';
import { diff, isLongText } from './diff.ts';
import { same, type Equality } from './same.ts';
import { DEFAULT_WIDTH, show } from './show.ts';

function equalityOf(isStrict: Value): Equality {
  return isTruthy(isStrict) ? 'strict' : 'loose';
}

/** Whether a diff would add to a message that shows both values. */
export function deservesDiff(left: Value, right: Value): boolean {
  if (typeof left === 'string' && typeof right === 'string') return isLongText(left) || isLongText(right);
  return isAnyTable(left) && isAnyTable(right);
}

export function openValues(vm: Vm): Table {
  const module = vm.heap.newTable();
  addFunctions(module, '', {
    show: (vm, args) => show(vm, args[0], optIndex(args, 2, DEFAULT_WIDTH)),
    same: (_vm, [left, right, isStrict]) => same(left, right, equalityOf(isStrict)),
    closest: (_vm, args) =>
      closestName(
        checkString(args, 1),
        [...entriesOf(checkTable(args, 2))].map(([, name]) => String(name)),
      ),
    // Nil if the values are the same, or so plain that showing them says it all.
    diff: (vm, [expected, actual, isStrict]) =>
      deservesDiff(expected, actual)
        ? diff(vm, expected, actual, { equality: equalityOf(isStrict) })
        : undefined,
  });
  return module;
}
