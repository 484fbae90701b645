export interface Entry {
  /** An estimate of the bytes that it holds. */
  size: number;
  /** How much it matters to a reader. */
  readonly weight: number;
}

/** When it outgrows its budget, it forgets its lighter half. So what is frequent stays, however late it comes. */
export class BoundedMap<Key, Value extends Entry> {
  hasDropped = false;
  private readonly entries = new Map<Key, Value>();
  private size = 0;

  constructor(
    private readonly budget: number,
    private readonly onDrop: (entry: Value) => void = (): void => {},
  ) {}

  get(key: Key): Value | undefined {
    return this.entries.get(key);
  }

  add(key: Key, entry: Value): Value {
    this.entries.set(key, entry);
    this.size += entry.size;
    return entry;
  }

  grow(entry: Value, bytes: number): void {
    entry.size += bytes;
    this.size += bytes;
  }

  /** In the order of their arrival. */
  values(): Value[] {
    return [...this.entries.values()];
  }

  /** Separate from adding, so that no entry vanishes while its owner works on it. */
  trim(): void {
    if (this.size <= this.budget) return;
    this.hasDropped = true;
    for (const [key, entry] of [...this.entries].sort(([, left], [, right]) => left.weight - right.weight)) {
      if (this.size <= this.budget / 2) return;
      this.entries.delete(key);
      this.size -= entry.size;
      this.onDrop(entry);
    }
  }
}
