import type { Interface } from 'node:readline';
import { builtinModule } from '../../../runtime/node/builtin-modules.ts';
import { decodeText, encodeText } from '../../../runtime/values/bytes.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { INTERRUPTED } from '../interruption.ts';
import { complete } from './completion.ts';
import { History, HISTORY_SIZE } from './history.ts';
import type { Line, LineSource } from './line-source.ts';

/** Keeps the session alive through a Ctrl-C that comes just before or after a call. */
const ignoreSignal = (): void => {};

/** Lines from a terminal. It is raw only during `read`, so that running code has `io.read` and Ctrl-C. */
export class LineEditor implements LineSource {
  private readonly vm: Vm;
  private readonly editor: Interface;
  /** A paste brings several lines at once. */
  private readonly typed: Line[] = [];
  private isClosed = false;
  private wake: (() => void) | undefined;

  constructor(vm: Vm) {
    this.vm = vm;
    const history = new History();
    this.editor = builtinModule('node:readline').createInterface({
      input: process.stdin,
      output: process.stdout,
      history: history.load(),
      historySize: HISTORY_SIZE,
      completer: (line: string) => complete(vm, line),
    });
    this.editor.on('line', (line) => {
      history.add(line);
      this.accept(encodeText(line));
    });
    this.editor.on('SIGINT', () => this.discardLine());
    // Node pauses the input when the process returns from Ctrl-Z.
    this.editor.on('SIGCONT', () => this.editor.resume());
    this.editor.on('close', () => {
      this.isClosed = true;
      this.wake?.();
    });
    process.on('SIGINT', ignoreSignal);
  }

  async read(prompt: string): Promise<Line> {
    this.vm.host.flush?.();
    if (this.typed.length === 0 && !this.isClosed) {
      process.stdin.setRawMode(true);
      this.startFreshRow();
      this.editor.setPrompt(decodeText(prompt));
      this.editor.prompt();
      this.editor.write(null, { ctrl: true, name: 'e' });
      await new Promise<void>((resolve) => (this.wake = resolve));
      if (!this.isClosed) this.editor.pause();
      process.stdin.setRawMode(false);
    }
    return this.typed.shift();
  }

  close(): void {
    this.editor.close();
    process.off('SIGINT', ignoreSignal);
  }

  /** The prompt would erase output that lacks a line end. A row of spaces wraps only if there is some. */
  private startFreshRow(): void {
    process.stdout.write(`${' '.repeat(process.stdout.columns)}\r`);
  }

  private discardLine(): void {
    this.editor.write(null, { ctrl: true, name: 'e' });
    this.editor.write(null, { ctrl: true, name: 'u' });
    process.stdout.write('^C\n');
    this.accept(INTERRUPTED);
  }

  private accept(line: Line): void {
    this.typed.push(line);
    this.wake?.();
  }
}
