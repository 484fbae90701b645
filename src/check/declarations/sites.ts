/** Where a file's declarations stand. Offsets are kept here, so that the declarations themselves have none. */
import type { Span } from '../../syntax/tree.ts';
import type { Anchor } from '../../types/type.ts';

export interface Site {
  readonly range: Span;
  /** The comment that describes it, or the end of a comment line. */
  readonly doc: Span | undefined;
}

export class Sites {
  private readonly sites = new Map<string, Site>();
  private readonly repeats = new Map<string, number>();

  constructor(private readonly path: string) {}

  /** A name that is taken gets a number, so an anchor changes only when a namesake is added before it. */
  add(name: string, { start, end }: Span, doc?: Span): Anchor {
    let key = name;
    if (this.sites.has(name)) {
      const count = (this.repeats.get(name) ?? 1) + 1;
      this.repeats.set(name, count);
      key = `${name}#${count}`;
    }
    this.sites.set(key, { range: { start, end }, doc: doc && { start: doc.start, end: doc.end } });
    return { path: this.path, key };
  }

  get(key: string): Site | undefined {
    return this.sites.get(key);
  }
}
