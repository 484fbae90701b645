/** Compiled code that rests on a fact which the program may yet change. */
export interface Dependent {
  invalidate(): void;
}

/** A fact, with the code that assumes it. */
export class Assumption {
  private dependents: Set<Dependent> | null = null;

  add(dependent: Dependent): void {
    (this.dependents ??= new Set()).add(dependent);
  }

  remove(dependent: Dependent): void {
    this.dependents?.delete(dependent);
  }

  /** The fact has changed. */
  revoke(): void {
    const { dependents } = this;
    this.dependents = null;
    if (dependents !== null) for (const dependent of dependents) dependent.invalidate();
  }
}

/** Class libraries copy a method and then override it, so a field may change twice and still settle. */
const MAX_CHANGES = 2;

class FieldHistory extends Assumption {
  changes = 0;
}

/**
 * Tracks the writes to one table, so that compiled code can treat its settled fields as constants. Inline
 * caches store only to fields that have stopped counting as settled, so every other write comes by here.
 */
export class Watch {
  /** The table keeps its shape and its metatable. */
  readonly layout = new Assumption();
  private readonly fields = new Map<string, FieldHistory>();

  isSettled(key: string): boolean {
    return (this.fields.get(key)?.changes ?? 0) <= MAX_CHANGES;
  }

  /** The field keeps its value, or stays nil. */
  field(key: string): Assumption {
    return this.history(key);
  }

  noteAddition(key: string): void {
    this.fields.get(key)?.revoke();
  }

  noteChange(key: string): void {
    const history = this.history(key);
    history.changes++;
    history.revoke();
  }

  private history(key: string): FieldHistory {
    let history = this.fields.get(key);
    if (history === undefined) this.fields.set(key, (history = new FieldHistory()));
    return history;
  }
}
