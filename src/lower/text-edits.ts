import type { Span } from '../syntax/tree.ts';

/** Changes to a source text that keep everything on its line. Those at one offset apply in the order made. */
export class TextEdits {
  private readonly edits: (Span & { readonly text: string })[] = [];

  constructor(private readonly original: string) {}

  insert(offset: number, text: string): void {
    this.edits.push({ start: offset, end: offset, text });
  }

  replace(start: number, end: number, text: string): void {
    const lineBreaks = this.original.slice(start, end).replace(/[^\r\n]+/g, ' ');
    this.edits.push({ start, end, text: text + lineBreaks });
  }

  /** Tells whether the latest edit is at or after `offset`. */
  reaches(offset: number): boolean {
    return (this.edits.at(-1)?.start ?? -1) >= offset;
  }

  apply(): string {
    let result = '';
    let done = 0;
    for (const { start, end, text } of this.edits.sort((left, right) => left.start - right.start)) {
      result += this.original.slice(done, start) + text;
      done = end;
    }
    return result + this.original.slice(done);
  }
}
