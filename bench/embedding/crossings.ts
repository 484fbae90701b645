/** The time to make an engine and to call in each direction, beside fengari and wasmoon. */
import assert from 'node:assert/strict';
import { CONTESTANTS } from './contestants.ts';

const WARM_UP_MS = 250;
const MEASURE_MS = 400;
const BATCH = 1000;

async function meanMicroseconds(work: () => unknown, budgetMs: number): Promise<number> {
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < budgetMs; count++) await work();
  return ((performance.now() - start) * 1000) / count;
}

async function microseconds(work: () => unknown, operations: number): Promise<number> {
  await meanMicroseconds(work, WARM_UP_MS);
  return Number(((await meanMicroseconds(work, MEASURE_MS)) / operations).toPrecision(3));
}

export async function reportCrossings(): Promise<void> {
  const rows: Record<string, Record<string, number>> = {};
  for (const [name, { create, open }] of Object.entries(CONTESTANTS)) {
    const { add, callHost } = await open();
    const callLua = (): void => {
      let sum = 0;
      for (let call = 0; call < BATCH; call++) sum = add(sum, 1);
      assert.equal(sum, BATCH);
    };
    rows[name] = {
      'new engine, µs': await microseconds(create, 1),
      'JavaScript calls Lua, µs': await microseconds(callLua, BATCH),
      'Lua calls JavaScript, µs': await microseconds(() => assert.equal(callHost(BATCH), BATCH), BATCH),
    };
  }
  console.table(rows);
}
