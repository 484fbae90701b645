/** Shares the one thread between the client's messages and long work. */
import { setImmediate } from 'node:timers/promises';

/** How long work may keep a message waiting. */
const SLICE_MILLISECONDS = 8;
/** A message takes a turn of the event loop to be read, one to be decoded and one to be dispatched. */
const TURNS_PER_MESSAGE = 3;
/** A client that never stops talking must still get its diagnostics. */
const MAX_WAIT_MILLISECONDS = 250;

export class Turns {
  private messageCount = 0;

  noteMessage(): void {
    this.messageCount++;
  }

  isSliceOver(start: number): boolean {
    return performance.now() - start > SLICE_MILLISECONDS;
  }

  /** Ends once the messages that have arrived are handled, so a burst of edits costs one analysis and no timer. */
  async letMessagesThrough(): Promise<void> {
    const deadline = performance.now() + MAX_WAIT_MILLISECONDS;
    let seen: number;
    do {
      seen = this.messageCount;
      for (let turn = 0; turn < TURNS_PER_MESSAGE; turn++) await setImmediate();
    } while (seen !== this.messageCount && performance.now() < deadline);
  }
}
