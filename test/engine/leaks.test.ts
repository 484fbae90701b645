import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createEngine } from '../../src/engine/index.ts';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

async function heapAfter(count, action) {
  for (let index = 0; index < count; index++) {
    action(index);
    if (index % 1000 === 0) await setImmediate();
  }
  // Finalization callbacks run between collections.
  for (let round = 0; round < 3; round++) {
    await setTimeout(10);
    collect();
  }
  return process.memoryUsage().heapUsed;
}

async function assertFlat(count, action) {
  const before = await heapAfter(count / 10, action);
  const growth = (await heapAfter(count, action)) - before;
  assert.ok(growth < 5e6, `the heap grew by ${growth} bytes`);
}

test('runs that pass functions and handles both ways leave memory flat', () => {
  const lua = createEngine({ limits: { timeMs: 5000 } });
  const source = 'return function() end, setmetatable({...}, {})';
  return assertFlat(100_000, (index) => lua.run(source, { args: [() => index] }));
});

test('engines that are dropped leave memory flat', () =>
  assertFlat(10_000, () => createEngine().run('return print')));
