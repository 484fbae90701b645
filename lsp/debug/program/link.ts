/** The program's end of the link to the adapter. All of it blocks, and output keeps its place among the rest. */
import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { Counter, type FromProgram, type OutputPiece, type ToProgram } from '../messages.ts';

/** Output that comes faster than this is gathered into batches. */
const BATCH_MILLISECONDS = 20;
const BATCH_CHARACTERS = 2 ** 16;
/** With this many on their way, the program waits for the client. */
const MAX_BATCHES = 4;

export class Link {
  private pieces: OutputPiece[] = [];
  private characters = 0;
  private flushedAt = 0;

  constructor(
    private readonly port: MessagePort,
    private readonly counters: Int32Array,
  ) {}

  get hasMail(): boolean {
    return Atomics.load(this.counters, Counter.Mail) > 0;
  }

  receive(): ToProgram {
    this.flush();
    while (!this.hasMail) Atomics.wait(this.counters, Counter.Mail, 0);
    Atomics.sub(this.counters, Counter.Mail, 1);
    return receiveMessageOnPort(this.port)?.message as ToProgram;
  }

  send(message: FromProgram): void {
    this.flush();
    this.port.postMessage(message);
  }

  emit(event: string, body: object): void {
    this.send({ kind: 'event', event, body });
  }

  print(piece: OutputPiece): void {
    if (piece.output === '') return;
    const last = this.pieces.at(-1);
    if (
      last !== undefined &&
      last.category === piece.category &&
      last.line === undefined &&
      piece.line === undefined
    )
      last.output += piece.output;
    else this.pieces.push(piece);
    this.characters += piece.output.length;
    if (this.characters >= BATCH_CHARACTERS) this.flush();
    else if (last === undefined) this.flushIfDue();
  }

  flushIfDue(): void {
    if (this.pieces.length > 0 && performance.now() - this.flushedAt >= BATCH_MILLISECONDS) this.flush();
  }

  flush(): void {
    const { counters, pieces } = this;
    if (pieces.length === 0) return;
    while (Atomics.load(counters, Counter.Output) >= MAX_BATCHES)
      Atomics.wait(counters, Counter.Output, MAX_BATCHES);
    Atomics.add(counters, Counter.Output, 1);
    this.port.postMessage({ kind: 'output', pieces } satisfies FromProgram);
    this.pieces = [];
    this.characters = 0;
    this.flushedAt = performance.now();
  }
}
