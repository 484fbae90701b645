/** Whether the heap stays flat over many runs, and over many engines. */
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createEngine } from './contestants.ts';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc') as () => void;

async function heapMegabytes(): Promise<number> {
  // The target of a weak reference lives until the current task ends.
  await setImmediate();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return Number(((heapUsed + arrayBuffers) / 1e6).toFixed(1));
}

async function heapAlong(count: number, step: (index: number) => unknown): Promise<Record<string, number>> {
  const row: Record<string, number> = {};
  let index = 0;
  for (const percent of [10, 50, 100]) {
    while (index < (count * percent) / 100) step(index++);
    row[`heap at ${percent}%, MB`] = await heapMegabytes();
  }
  return row;
}

export async function reportMemory(): Promise<void> {
  const lua = createEngine();
  // Each text differs, so that a cache of chunks would show as growth.
  const source = (index: number): string => `return { ${index}, "text${index}" }`;
  console.table({
    '100,000 runs in one engine': await heapAlong(100_000, (index) => lua.run(source(index))),
    '10,000 engines': await heapAlong(10_000, (index) => createEngine().run(source(index))),
  });
}
