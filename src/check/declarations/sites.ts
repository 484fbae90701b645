/** Where a file's declarations stand. Offsets are kept here, so that the declarations themselves have none. */
import type { Span } from '../../syntax/tree.ts';
import type { Anchor } from '../../types/type.ts';

export interface Site {
  readonly range: Span;
  /** The comment that describes it, or the end of a comment line. */
  readonly doc: Span | undefined;
}

const OFFSETS_PER_SITE = 4;

export class Sites {
  private readonly keys: string[] = [];
  /** For each key, the offsets of its range and of its doc, which are -1 if it has none. Few are ever looked up. */
  private readonly offsets: number[] = [];
  private readonly counts = new Map<string, number>();
  private positions: Map<string, number> | undefined;

  constructor(private readonly path: string) {}

  /** A name that is taken gets a number, so an anchor changes only when a namesake is added before it. */
  add(name: string, range: Span, doc?: Span): Anchor {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return this.addUnique(count === 1 ? name : `${name}#${count}`, range, doc);
  }

  addUnique(key: string, range: Span, doc?: Span): Anchor {
    this.keys.push(key);
    this.offsets.push(range.start, range.end, doc?.start ?? -1, doc?.end ?? -1);
    return { path: this.path, key };
  }

  get(key: string): Site | undefined {
    this.positions ??= new Map(this.keys.map((known, position) => [known, position * OFFSETS_PER_SITE]));
    const position = this.positions.get(key);
    if (position === undefined) return undefined;
    const [start, end, docStart, docEnd] = this.offsets.slice(position, position + OFFSETS_PER_SITE);
    return { range: { start, end }, doc: docStart < 0 ? undefined : { start: docStart, end: docEnd } };
  }
}
