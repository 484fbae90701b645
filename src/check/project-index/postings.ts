/** For each of many hashes, which files have it. */
export class Postings {
  /** Positions in `files`, in order. Most hashes are in one file, which then needs no list. */
  private readonly positions = new Map<number, number | number[]>();

  constructor(
    private readonly files: readonly string[],
    hashesOf: (path: string) => Iterable<number>,
  ) {
    files.forEach((path, position) => {
      for (const hash of hashesOf(path)) {
        const known = this.positions.get(hash);
        if (known === undefined) this.positions.set(hash, position);
        else if (typeof known === 'number') this.positions.set(hash, [known, position]);
        else known.push(position);
      }
    });
  }

  filesWith(hash: number): readonly string[] {
    const positions = this.positions.get(hash) ?? [];
    return typeof positions === 'number' ? [this.files[positions]] : positions.map((at) => this.files[at]);
  }

  /** Takes the hashes of a file after an edit. Those of `former` that it no longer has are dropped. */
  update(path: string, former: Iterable<number>, current: Iterable<number>): void {
    const position = this.files.indexOf(path);
    if (position < 0) return;
    const [before, after] = [new Set(former), new Set(current)];
    for (const hash of new Set([...before, ...after])) {
      if (before.has(hash) === after.has(hash)) continue;
      const others = [this.positions.get(hash) ?? []].flat().filter((other) => other !== position);
      this.positions.set(
        hash,
        after.has(hash) ? [...others, position].sort((left, right) => left - right) : others,
      );
    }
  }
}
