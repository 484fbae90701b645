import { printText } from '../terminal.ts';

/** In milliseconds. A log that is read sooner shows no progress at all. */
const INTERVAL = 200;
const ERASE_LINE = '\r\x1b[K';

/** One line on standard error, if that is a terminal. */
export class Progress {
  private shownAt = performance.now();
  private isShown = false;

  /** The size of a pipe is 0. */
  constructor(private readonly size: number) {}

  update(bytes: number): void {
    if (!process.stderr.isTTY || performance.now() - this.shownAt < INTERVAL) return;
    this.shownAt = performance.now();
    this.isShown = true;
    const share =
      this.size >= bytes ? ` of ${megabytes(this.size)} (${Math.floor((100 * bytes) / this.size)}%)` : '';
    printText(process.stderr, `${ERASE_LINE}Read ${megabytes(bytes)}${share}`);
  }

  clear(): void {
    if (this.isShown) printText(process.stderr, ERASE_LINE);
  }
}

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 1e6)} MB`;
}
