/** Finds the places where two values differ, in reading order and without recursion. */
import { isAnyTable, type AnyTable, type Value } from '../../../runtime/values/value.ts';
import { align, type Gap } from './alignment.ts';
import { compareKeys, keysBeyond, listLength, valueOf } from './contents.ts';
import { areComparable, same, sameShallowly, type Equality } from './same.ts';

/** Two values that correspond. Their keys differ in a list that has gained or lost an element. */
export interface Pair {
  readonly parent: Pair | undefined;
  readonly expectedKey: Value;
  readonly actualKey: Value;
  readonly expected: Value;
  readonly actual: Value;
}

/** Aligning compares elements in depth, so doing it at every level would take quadratic time. */
const MAX_ALIGNMENTS = 30;
/** Two cycles can pair each table of one with each of the other. */
const MAX_PARTNERS = 32;
/** Lists of one length with no more changed elements than this are compared by position. */
const FEW_CHANGES = 2;

class Search {
  private readonly partners = new Map<AnyTable, AnyTable[]>();
  private alignments = 0;

  constructor(private readonly equality: Equality) {}

  *from(root: Pair): Generator<Pair> {
    const open: Iterator<Pair>[] = [[root].values()];
    while (open.length > 0) {
      const step = open[open.length - 1].next();
      if (step.done) {
        open.pop();
        continue;
      }
      const { expected, actual } = step.value;
      if (sameShallowly(expected, actual, this.equality)) continue;
      if (!isAnyTable(expected) || !isAnyTable(actual) || !areComparable(expected, actual, this.equality)) {
        yield step.value;
      } else if (this.isNew(expected, actual)) {
        open.push(this.childrenOf(step.value, expected, actual));
      }
    }
  }

  private isNew(expected: AnyTable, actual: AnyTable): boolean {
    const partners = this.partners.get(expected) ?? [];
    if (partners.includes(actual) || partners.length === MAX_PARTNERS) return false;
    this.partners.set(expected, [...partners, actual]);
    return true;
  }

  private *childrenOf(parent: Pair, expected: AnyTable, actual: AnyTable): Generator<Pair> {
    const pair = (expectedKey: Value, actualKey: Value): Pair => ({
      parent,
      expectedKey,
      actualKey,
      expected: valueOf(expected, expectedKey),
      actual: valueOf(actual, actualKey),
    });
    let lengths = [listLength(expected), listLength(actual)];
    let keys = [...keysBeyond(expected, lengths[0]), ...keysBeyond(actual, lengths[1])];
    // With a hole in one list, elements are known by their keys.
    if (keys.some((key) => typeof key === 'number' && key > 0)) {
      lengths = [0, 0];
      keys = [...keysBeyond(expected, 0), ...keysBeyond(actual, 0)];
    }
    for (const gap of this.gapsBetween(expected, actual, lengths[0], lengths[1])) {
      let { leftStart: left, rightStart: right } = gap;
      while (left < gap.leftEnd || right < gap.rightEnd) {
        yield pair(left < gap.leftEnd ? ++left : undefined, right < gap.rightEnd ? ++right : undefined);
      }
    }
    for (const key of [...new Set(keys)].sort(compareKeys)) yield pair(key, key);
  }

  private gapsBetween(expected: AnyTable, actual: AnyTable, leftEnd: number, rightEnd: number): Gap[] {
    const byPosition = [{ leftStart: 0, leftEnd, rightStart: 0, rightEnd }];
    if (this.alignments === MAX_ALIGNMENTS) return byPosition;
    let changes = 0;
    for (let key = 1; key <= leftEnd; key++) {
      const element = valueOf(expected, key);
      if (!isAnyTable(element) && !sameShallowly(element, valueOf(actual, key), this.equality)) changes++;
    }
    if (leftEnd === rightEnd && changes <= FEW_CHANGES) return byPosition;
    this.alignments++;
    return align(leftEnd, rightEnd, (left, right) =>
      same(valueOf(expected, left + 1), valueOf(actual, right + 1), this.equality),
    );
  }
}

export function differences(expected: Value, actual: Value, equality: Equality): Generator<Pair> {
  const root = { parent: undefined, expectedKey: undefined, actualKey: undefined, expected, actual };
  return new Search(equality).from(root);
}
