import { Shape } from '../values/shape.ts';
import { Table } from '../values/table.ts';
import { NO_VALUES, type Value } from '../values/value.ts';

/** Estimated bytes, for pacing and for `collectgarbage("count")`. */
export const enum Cost {
  Slot = 16,
  String = 32,
  HashEntry = 48,
  Closure = 80,
  Table = 96,
  Dictionary = 160,
  Thread = 400,
}

/** What one engine's values have in common: their shapes, and a count of what they allocate. */
export class Heap {
  /**
   * Bytes that may be allocated before the engine needs attention. Running code tests its sign at calls and
   * loops, so anything else that needs attention makes it negative too.
   */
  credit = 0;
  shapeCount = 0;
  computedShapeCount = 0;
  readonly emptyShape: Shape = Shape.root(this);

  newTable(): Table {
    this.credit -= Cost.Table;
    return new Table(this.emptyShape, NO_VALUES, NO_VALUES);
  }

  /** A table of these elements, which keeps the list. */
  newSequence(elements: Value[]): Table {
    this.credit -= Cost.Table + Cost.Slot * elements.length;
    return new Table(this.emptyShape, NO_VALUES, withoutTrailingNils(elements));
  }

  /** Accounts for `count` items of `size` bytes, and gives the count back. */
  reserve(count: number, size: number): number {
    this.credit -= count * size;
    return count;
  }
}

export function withoutTrailingNils(elements: Value[]): Value[] {
  while (elements.length > 0 && elements[elements.length - 1] === undefined) elements.pop();
  return elements;
}
