import {
  SystemError,
  type Buffering,
  type ExitStatus,
  type HostFile,
  type Reader,
  type SeekOrigin,
} from '../host.ts';
import type { Descriptor } from './descriptor.ts';
import { systemError } from './system-errors.ts';

const BUFFER_SIZE = 1 << 16;
/** Up to this length, a loop copies text faster than a call into Node. */
const SHORT_TEXT = 48;
const NO_BUFFER = Buffer.alloc(0);

export const enum Access {
  Read = 1,
  Write = 2,
  Both = Read | Write,
}

/** The files of one host that hold output back. */
export class PendingOutput {
  readonly files = new Set<BufferedFile>();

  flushAll(): void {
    for (const file of this.files) {
      try {
        file.flush();
      } catch (thrown) {
        if (!(thrown instanceof SystemError)) throw thrown;
      }
    }
  }
}

/** The counterpart of C's `FILE`. It holds input or output, never both. */
export class BufferedFile implements HostFile, Reader {
  readonly reader: Reader = this;
  protected readonly descriptor: Descriptor;
  private readonly access: Access;
  private readonly pending: PendingOutput;
  /** Chosen at the first write, unless the program has set it. */
  private buffering: Buffering | undefined = undefined;
  private capacity = BUFFER_SIZE;
  private buffer = NO_BUFFER;
  private outputLength = 0;
  private input = '';
  private inputOffset = 0;

  constructor(descriptor: Descriptor, access: Access, pending: PendingOutput) {
    this.descriptor = descriptor;
    this.access = access;
    this.pending = pending;
  }

  read(count: number): string {
    let bytes = '';
    while (bytes.length < count && this.hasInput())
      bytes += this.take(this.inputOffset + count - bytes.length);
    return bytes;
  }

  readLine(): string {
    let line = '';
    while (this.hasInput()) {
      const end = this.input.indexOf('\n', this.inputOffset);
      if (end >= 0) return line + this.take(end + 1);
      line += this.take(Infinity);
    }
    return line;
  }

  peek(): string {
    return this.hasInput() ? this.input[this.inputOffset] : '';
  }

  write(bytes: string): void {
    if (this.outputLength + bytes.length > this.capacity) this.flush();
    if (this.outputLength === 0) this.startOutput();
    if (bytes.length > this.capacity) return this.send(Buffer.from(bytes, 'latin1'));
    const { buffer, outputLength } = this;
    if (bytes.length > SHORT_TEXT) buffer.write(bytes, outputLength, 'latin1');
    else
      for (let index = 0; index < bytes.length; index++)
        buffer[outputLength + index] = bytes.charCodeAt(index);
    this.outputLength += bytes.length;
    if (this.buffering !== 'full' && (this.buffering === 'no' || bytes.includes('\n'))) this.flush();
  }

  /** Output that fails is dropped, as in C. */
  flush(): void {
    const length = this.outputLength;
    this.outputLength = 0;
    this.pending.files.delete(this);
    if (length > 0) this.send(this.buffer.subarray(0, length));
  }

  seek(origin: SeekOrigin, offset: number): number {
    this.flush();
    const unread = origin === 'cur' ? this.input.length - this.inputOffset : 0;
    const position = this.descriptor.seek(origin, offset - unread);
    this.input = '';
    this.inputOffset = 0;
    return position;
  }

  setBuffering(buffering: Buffering, size: number | undefined): void {
    this.flush();
    this.buffering = buffering;
    this.capacity = size !== undefined && size > 0 ? Math.min(size, BUFFER_SIZE) : BUFFER_SIZE;
  }

  close(): ExitStatus | undefined {
    try {
      this.flush();
    } finally {
      this.descriptor.close();
    }
    return undefined;
  }

  protected send(bytes: Buffer): void {
    this.descriptor.write(bytes);
  }

  /** May wait for input. */
  protected receive(buffer: Buffer): number {
    return this.descriptor.read(buffer);
  }

  private startOutput(): void {
    this.prepareFor(Access.Write);
    if (this.inputOffset < this.input.length) this.seek('cur', 0);
    this.buffering ??= this.descriptor.isTerminal() ? 'line' : 'full';
    this.pending.files.add(this);
  }

  private hasInput(): boolean {
    if (this.inputOffset < this.input.length) return true;
    this.prepareFor(Access.Read);
    this.flush();
    this.input = this.buffer.toString('latin1', 0, this.receive(this.buffer));
    this.inputOffset = 0;
    return this.input !== '';
  }

  private take(end: number): string {
    const start = this.inputOffset;
    this.inputOffset = Math.min(end, this.input.length);
    return this.input.slice(start, this.inputOffset);
  }

  private prepareFor(access: Access): void {
    if ((this.access & access) === 0) throw systemError('EBADF');
    if (this.buffer === NO_BUFFER) this.buffer = Buffer.allocUnsafeSlow(BUFFER_SIZE);
  }
}
