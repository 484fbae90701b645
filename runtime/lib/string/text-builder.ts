import { Cost, type Heap } from '../../vm/heap.ts';

const ROPE_LIMIT = 1 << 16;
const BATCH_SIZE = 1024;

/**
 * Joins pieces of text. Appending to a string is fastest, but V8 then keeps a node of 32 bytes for each
 * piece, so a long text is joined in batches instead. V8 throws a `RangeError` once it is too long.
 */
export class TextBuilder {
  private text = '';
  private batch: string[] | null = null;

  add(piece: string): void {
    if (this.text.length < ROPE_LIMIT) {
      this.text += piece;
    } else if ((this.batch ??= []).push(piece) === BATCH_SIZE) {
      this.text += this.batch.join('');
      this.batch = null;
    }
  }

  finish(heap: Heap): string {
    return charged(heap, this.batch === null ? this.text : this.text + this.batch.join(''));
  }
}

/** Accounts for a new string. */
export function charged(heap: Heap, text: string): string {
  heap.reserve(Cost.String + text.length, 1);
  return text;
}
