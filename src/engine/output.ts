/** A script's standard streams. */
import type { HostFile } from '../../runtime/host.ts';
import { toByteArray } from '../../runtime/values/bytes.ts';

const NOT_ASCII = /[^\0-\x7f]/;
/** An unfinished line lies outside the memory limit, so it is cut at this length. */
const MAX_LINE = 2 ** 16;

/** Gives text to a function. A character may be split between two writes. */
export class TextOutput implements HostFile {
  private readonly sink: (text: string) => void;
  private decoder: InstanceType<typeof TextDecoder> | undefined;

  constructor(sink: (text: string) => void) {
    this.sink = sink;
  }

  write(bytes: string): void {
    if (NOT_ASCII.test(bytes)) this.decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    const { sink } = this;
    const text = this.decoder?.decode(toByteArray(bytes), { stream: true }) ?? bytes;
    if (text !== '') sink(text);
  }
}

/** The console ends every message with a line feed, so it gets whole lines. */
export class ConsoleOutput implements HostFile {
  private readonly method: 'log' | 'error';
  private readonly output = new TextOutput((text) => this.add(text));
  private line = '';

  constructor(method: 'log' | 'error') {
    this.method = method;
  }

  write(bytes: string): void {
    this.output.write(bytes);
  }

  flush(): void {
    if (this.line !== '') this.emit('');
  }

  private add(text: string): void {
    const end = text.lastIndexOf('\n');
    if (end >= 0) this.emit(text.slice(0, end));
    this.line += text.slice(end + 1);
    if (this.line.length > MAX_LINE) this.flush();
  }

  private emit(ending: string): void {
    const message = this.line + ending;
    this.line = '';
    console[this.method](message);
  }
}
