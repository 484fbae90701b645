/** Tab completion. It only reads tables, so it never runs a metamethod or any other Lua code. */
import { Table } from '../../../runtime/values/table.ts';
import { entries } from '../../../runtime/values/traversal.ts';
import { isFunction, type Value } from '../../../runtime/values/value.ts';
import { Event, metamethodOf } from '../../../runtime/vm/metamethods.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { KEYWORDS } from '../../syntax/keywords.ts';

const NAME = /^[A-Za-z_]\w*$/;
/** Names joined by dots, the last separator, and the start of a name. */
const ACCESS = /^(?:([\w.]+)([.:]))?(\w*)$/;

/** The words that could end the line, and the part of them that is typed already. */
export function complete(vm: Vm, line: string): [words: string[], typed: string] {
  const match = ACCESS.exec(line.split(/\.\.|[^\w.:]/).at(-1) ?? '');
  if (match === null) return [[], ''];
  const [, path, separator, typed] = match;
  let owner: Value = vm.globals;
  for (const name of path?.split('.') ?? []) owner = fieldOf(vm, owner, name);

  const words = new Set(path === undefined ? [...KEYWORDS, 'defer'] : []);
  for (const table of lookupChain(vm, owner)) {
    for (const [key, value] of entries(table)) {
      const isWritable = typeof key === 'string' && NAME.test(key) && !KEYWORDS.has(key);
      if (isWritable && (separator !== ':' || isFunction(value))) words.add(key);
    }
  }
  return [[...words].filter((word) => word.startsWith(typed)).sort(), typed];
}

function fieldOf(vm: Vm, owner: Value, name: string): Value {
  return lookupChain(vm, owner)
    .map((table) => table.getField(name))
    .find((value) => value !== undefined);
}

/** The tables that indexing the value would search, up to the first `__index` function. */
function lookupChain(vm: Vm, start: Value): Table[] {
  const seen = new Set<Value>();
  for (let value = start; value !== undefined && !isFunction(value) && !seen.has(value);) {
    seen.add(value);
    value = metamethodOf(vm, value, Event.Index);
  }
  return [...seen].filter((value) => value instanceof Table);
}
