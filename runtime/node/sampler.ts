/** Samples the stack mirror from another thread, so that the program itself is never interrupted. */
import type { MessagePort } from 'node:worker_threads';
import { SystemError, type Samples } from '../host.ts';
import { FixedPlace } from '../tools/places.ts';
import { builtinModule } from './builtin-modules.ts';

interface Job {
  readonly cells: Int32Array;
  /** Holds a `Phase`. */
  readonly control: Int32Array;
  readonly intervalMs: number;
  readonly port: MessagePort;
}

const enum Phase {
  Starting,
  Sampling,
  Stopping,
  Stopped,
}

const PATIENCE_MS = 20_000;
/** POSIX's `EAGAIN` */
const NO_THREAD = new SystemError("the profiler's thread does not answer", 11);

export function sample(cells: Int32Array, intervalMs: number): () => Samples {
  const { MessageChannel, Worker, receiveMessageOnPort } = builtinModule('node:worker_threads');
  const { port1, port2 } = new MessageChannel();
  const control = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const job: Job = { cells, control, intervalMs, port: port2 };
  const code = `(${sampleUntilStopped})(require('node:worker_threads').workerData)`;
  new Worker(code, { eval: true, workerData: job, transferList: [port2], execArgv: [] }).unref();
  if (Atomics.wait(control, 0, Phase.Starting, PATIENCE_MS) === 'timed-out') throw NO_THREAD;
  const origin = Number(process.hrtime.bigint()) / 1e6 - performance.now();
  return () => {
    Atomics.store(control, 0, Phase.Stopping);
    Atomics.notify(control, 0);
    Atomics.wait(control, 0, Phase.Stopping, PATIENCE_MS);
    const samples = receiveMessageOnPort(port1)?.message as Samples | undefined;
    port1.close();
    if (samples === undefined) throw NO_THREAD;
    return { ...samples, start: samples.start - origin, times: samples.times.map((time) => time - origin) };
  };
}

/** It runs from its own text, so it can use nothing else of this file but constant enums. */
function sampleUntilStopped({ cells, control, intervalMs, port }: Job): void {
  /** Of a deeper stack, this many of the outermost cells are kept, and as many of the innermost. */
  const kept = 128;
  const ids = new Map<number, number>();
  const [parents, places, stacks, times]: number[][] = [[0], [0], [], []];
  const head = cells.subarray(0, 2 * kept + 2);
  const copy = new Int32Array(head.length);
  const start = Number(process.hrtime.bigint()) / 1e6;
  Atomics.store(control, 0, Phase.Sampling);
  Atomics.notify(control, 0);
  // An uneven interval cannot fall into step with the program.
  while (Atomics.wait(control, 0, Phase.Sampling, intervalMs * (0.75 + Math.random() / 2)) === 'timed-out') {
    // The program runs on, so a loop over the cells would join parts of different stacks.
    copy.set(head);
    const top = Math.min(copy[0], cells.length - 1);
    const depth = Math.min(top, copy.length - 1);
    if (top > depth) {
      copy.set(cells.subarray(top - kept + 1, top + 1), kept + 2);
      copy[kept + 1] = FixedPlace.Omitted;
    }
    times.push(Number(process.hrtime.bigint()) / 1e6);
    let stack = 0;
    for (let index = 1; index <= depth; index++) {
      const key = stack * 2 ** 26 + copy[index];
      if (!ids.has(key)) ids.set(key, (parents.push(stack), places.push(copy[index])) - 1);
      stack = ids.get(key) ?? 0;
    }
    stacks.push(stack);
  }
  port.postMessage({ start, parents, places, stacks, times } satisfies Samples);
  Atomics.store(control, 0, Phase.Stopped);
  Atomics.notify(control, 0);
}
