/** Compiled code that rests on a fact which the program may yet change. */
export interface Dependent {
  invalidate(cause: Assumption): void;
}

const FIRST_SWEEP = 64;

/** A fact, with the code that assumes it. It holds that weakly, since a fact about globals outlives most code. */
export class Assumption {
  /** What has happened when it is revoked, for the JIT's log. */
  readonly breach: string;
  private dependents: Set<WeakRef<Dependent>> | null = null;
  private sweepAt = FIRST_SWEEP;

  constructor(breach: string) {
    this.breach = breach;
  }

  add(dependent: WeakRef<Dependent>): void {
    const dependents = (this.dependents ??= new Set()).add(dependent);
    if (dependents.size < this.sweepAt) return;
    for (const each of dependents) if (each.deref() === undefined) dependents.delete(each);
    this.sweepAt = Math.max(dependents.size * 2, FIRST_SWEEP);
  }

  remove(dependent: WeakRef<Dependent>): void {
    this.dependents?.delete(dependent);
  }

  /** The fact has changed. */
  revoke(): void {
    const { dependents } = this;
    this.dependents = null;
    if (dependents !== null) for (const dependent of dependents) dependent.deref()?.invalidate(this);
  }
}

/** Class libraries copy a method and then override it, so a field may change twice and still settle. */
const MAX_CHANGES = 2;

export class FieldHistory extends Assumption {
  readonly key: string;
  changes = 0;

  constructor(key: string) {
    super(`'${key}' was assigned`);
    this.key = key;
  }
}

/**
 * Tracks the writes to one table, so that compiled code can treat its settled fields as constants. Inline
 * caches store only to fields that have stopped counting as settled, so every other write comes by here.
 */
export class Watch {
  /** The table keeps its shape and its metatable. */
  readonly layout = new Assumption("a table's layout or metatable changed");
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
    if (history === undefined) this.fields.set(key, (history = new FieldHistory(key)));
    return history;
  }
}
