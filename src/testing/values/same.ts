import { isInteger, isNumber } from '../../../runtime/values/numbers.ts';
import { isAnyTable, rawEquals, type AnyTable, type Value } from '../../../runtime/values/value.ts';
import { entriesOf, kindOf, valueOf } from './contents.ts';

/**
 * `loose` compares as `==` does. `strict` tells 1 from 1.0 and a typed array from a table, and takes NaN for
 * equal to NaN.
 */
export type Equality = 'loose' | 'strict';

export function sameShallowly(left: Value, right: Value, equality: Equality): boolean {
  if (equality === 'loose' || !isNumber(left) || !isNumber(right)) return rawEquals(left, right);
  return Object.is(left, right) || (isInteger(left) === isInteger(right) && rawEquals(left, right));
}

/** Whether two values are tables that may be equal by their contents. */
export function areComparable(left: AnyTable, right: AnyTable, equality: Equality): boolean {
  return equality === 'loose' || kindOf(left) === kindOf(right);
}

/** Sets of tables that are taken for equal until a difference shows. They make the walk linear, cycles or not. */
class Classes {
  private readonly parents = new Map<AnyTable, AnyTable>();

  /** False if they were in one class already. */
  join(left: AnyTable, right: AnyTable): boolean {
    const [from, to] = [this.rootOf(left), this.rootOf(right)];
    if (from !== to) this.parents.set(from, to);
    return from !== to;
  }

  private rootOf(table: AnyTable): AnyTable {
    let current = table;
    for (let parent; (parent = this.parents.get(current)) !== undefined;) {
      const grandparent = this.parents.get(parent) ?? parent;
      this.parents.set(current, grandparent);
      current = grandparent;
    }
    return current;
  }
}

/** Deep equality that ignores metatables. Keys are matched by identity. */
export function same(left: Value, right: Value, equality: Equality = 'loose'): boolean {
  if (!isAnyTable(left) || !isAnyTable(right)) return sameShallowly(left, right, equality);
  const classes = new Classes();
  const pending: [AnyTable, AnyTable][] = [[left, right]];
  for (let pair; (pair = pending.pop()) !== undefined;) {
    const [one, other] = pair;
    if (!areComparable(one, other, equality)) return false;
    if (!classes.join(one, other)) continue;
    const otherEntries = entriesOf(other);
    for (const [key, value] of entriesOf(one)) {
      otherEntries.next();
      const counterpart = valueOf(other, key);
      if (isAnyTable(value) && isAnyTable(counterpart)) pending.push([value, counterpart]);
      else if (!sameShallowly(value, counterpart, equality)) return false;
    }
    if (!otherEntries.next().done) return false;
  }
  return true;
}
