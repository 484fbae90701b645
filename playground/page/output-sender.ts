/** Sends a program's output from its worker, in few enough messages that the page stays responsive. */
import type { RunEvent } from './protocol.ts';

const MAX_CHARACTERS = 200_000;
const MAX_LINES = 5000;
/** No timer fires while a program runs, so an unfinished line is sent at once or not until its end. */
const MAX_UNFINISHED_LINES = 1000;

export class OutputSender {
  private pending = '';
  private characters = 0;
  private lines = 0;
  private unfinishedLines = 0;
  private isTruncated = false;

  constructor(private readonly send: (event: RunEvent) => void) {}

  write(text: string): void {
    if (this.isTruncated) return;
    const lines = text.slice(0, MAX_CHARACTERS - this.characters).split('\n', MAX_LINES - this.lines + 1);
    const kept = lines.join('\n');
    this.pending += kept;
    this.characters += kept.length;
    this.lines += lines.length - 1;
    this.isTruncated = kept.length < text.length;
    if (this.isTruncated || lines.length > 1 || this.unfinishedLines++ < MAX_UNFINISHED_LINES) this.flush();
    if (this.isTruncated) this.send({ kind: 'truncated' });
  }

  flush(): void {
    if (this.pending !== '') this.send({ kind: 'output', text: this.pending });
    this.pending = '';
  }
}
