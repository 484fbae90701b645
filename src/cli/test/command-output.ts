import { closeSync, fstatSync, openSync, readSync, unlinkSync } from 'node:fs';
import { temporaryPath } from '../../../runtime/node/file-system.ts';

/** Of what is written between two looks. A command that prints without end must not fill the memory. */
const MOST_BYTES = 2 ** 24;

/** Where the commands that tests start print: a file without a name, made when the first one starts. */
export class CommandOutput {
  private fd: number | undefined;
  private taken = 0;

  get descriptor(): number {
    if (this.fd === undefined) {
      const path = temporaryPath();
      this.fd = openSync(path, 'ax+', 0o600);
      unlinkSync(path);
    }
    return this.fd;
  }

  /** The bytes written since the last call. */
  take(): string {
    if (this.fd === undefined) return '';
    const { size } = fstatSync(this.fd);
    // A command's `> /dev/stderr` empties the file.
    const start = size < this.taken ? 0 : this.taken;
    const buffer = Buffer.allocUnsafe(Math.min(size - start, MOST_BYTES));
    this.taken = size;
    return buffer.toString('latin1', 0, readSync(this.fd, buffer, 0, buffer.length, start));
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }
}
