import { Cost, type Heap } from '../../vm/heap.ts';

const ROPE_LIMIT = 1 << 16;
const BATCH_SIZE = 1024;
/** Longer pieces are not copied before `finish` has found room for the whole. */
const LONG_PIECE = 1024;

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
    } else if (piece.length >= LONG_PIECE) {
      this.text = this.joined() + piece;
    } else if ((this.batch ??= []).push(piece) === BATCH_SIZE) {
      this.text = this.joined();
    }
  }

  finish(heap: Heap): string {
    return charged(heap, this.joined());
  }

  /** The whole text so far. Empties the batch. */
  private joined(): string {
    const { text, batch } = this;
    this.batch = null;
    return batch === null ? text : text + batch.join('');
  }
}

/** Accounts for a new string. V8 may allocate its bytes only at their first use, and ends the process if it cannot. */
export function charged(heap: Heap, text: string): string {
  heap.reserveBlock(Cost.String + text.length, 1);
  return text;
}
