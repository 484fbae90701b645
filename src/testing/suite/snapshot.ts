import type { Table } from '../../../runtime/values/table.ts';
import { entries } from '../../../runtime/values/traversal.ts';
import type { Value } from '../../../runtime/values/value.ts';

interface Saved {
  readonly table: Table;
  readonly metatable: Table | null;
  readonly contents: ReadonlyMap<Value, Value>;
}

/** The entries and metatables of some tables, one level deep. */
export class Snapshot {
  private readonly saved: readonly Saved[];

  constructor(tables: readonly Table[]) {
    this.saved = tables.map((table) => ({
      table,
      metatable: table.metatable,
      contents: new Map(entries(table)),
    }));
  }

  /** Writes only what has changed, since a write to a global discards the code compiled for it. */
  restore(): void {
    for (const { table, metatable, contents } of this.saved) {
      // A test may have used `ujit.immutable`, which nothing undoes.
      if (table.isImmutable) continue;
      if (table.metatable !== metatable) table.setMetatable(metatable);
      for (const [key] of [...entries(table)]) if (!contents.has(key)) table.set(key, undefined);
      for (const [key, value] of contents) if (table.get(key) !== value) table.set(key, value);
    }
  }

  *heldValues(): Iterable<Value> {
    for (const { metatable, contents } of this.saved) {
      yield metatable ?? undefined;
      for (const entry of contents) yield* entry;
    }
  }
}
