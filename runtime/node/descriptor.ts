import { closeSync, fstatSync, readSync, type Stats, statSync, writeSync } from 'node:fs';
import type { SeekOrigin } from '../host.ts';
import { errorName, systemCall, systemError } from './system-errors.ts';

const MAX_PAUSE_MILLISECONDS = 16;

/**
 * An open file with blocking reads and writes, and a position. Node has no `lseek`, so after the first seek
 * each transfer names its position. Until then the system's own position serves, which a standard stream may
 * share with other processes.
 */
export class Descriptor {
  private readonly fd: number;
  private readonly appends: boolean;
  private position = 0;
  private isPositioned = false;

  constructor(fd: number, appends = false) {
    this.fd = fd;
    this.appends = appends;
  }

  /** Gives the count of bytes, which is 0 only at the end. */
  read(buffer: Buffer): number {
    const position = this.isPositioned ? this.position : null;
    const count = transfer(() => readSync(this.fd, buffer, 0, buffer.length, position));
    this.position += count;
    return count;
  }

  write(buffer: Buffer): void {
    for (let offset = 0; offset < buffer.length;) {
      const position = this.isPositioned && !this.appends ? this.position : null;
      const count = transfer(() => writeSync(this.fd, buffer, offset, buffer.length - offset, position));
      offset += count;
      this.position += count;
    }
    if (this.appends) this.noteEnd();
  }

  /** The system's position is at the end of the file. */
  noteEnd(): void {
    this.position = this.status().size;
  }

  seek(origin: SeekOrigin, offset: number): number {
    const status = this.status();
    if (status.isFIFO() || status.isSocket() || this.isTerminal()) throw systemError('ESPIPE');
    const position = offset + (origin === 'set' ? 0 : origin === 'cur' ? this.position : status.size);
    if (position < 0 || position > Number.MAX_SAFE_INTEGER) throw systemError('EINVAL');
    this.isPositioned ||= position !== this.position;
    return (this.position = position);
  }

  /** Asking `node:tty` would load Node's network code, so any device but the null device counts. */
  isTerminal(): boolean {
    const status = this.status();
    return (
      status.isCharacterDevice() && status.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev
    );
  }

  close(): void {
    systemCall(() => closeSync(this.fd));
  }

  private status(): Stats {
    return systemCall(() => fstatSync(this.fd));
  }
}

/** Another process may have made a shared pipe non-blocking, and Node cannot wait for one without its loop. */
function transfer(attempt: () => number): number {
  return systemCall(() => {
    for (let pause = 0.125; ; pause = Math.min(pause * 2, MAX_PAUSE_MILLISECONDS)) {
      try {
        return attempt();
      } catch (thrown) {
        const name = errorName(thrown);
        if (name === 'EOF') return 0;
        if (name !== 'EAGAIN' && name !== 'EINTR') throw thrown;
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  });
}
