/** Fills a small heap in each JIT mode. The program must catch the error, and then be able to go on. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ravic, success } from '../support/command.ts';

const SMALL_HEAP = { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=256' } };

const GREEDY_PROGRAMS = {
  'a sequence': 'local t = {} for i = 1, 1e9 do t[i] = i end',
  'sparse keys': 'local t = {} for i = 1, 1e9 do t[-i] = i end',
  'string keys': 'local t = {} for i = 1, 1e9 do t["k" .. i] = i end',
  closures: 'local f while true do local g = f f = function() return g end end',
  coroutines:
    'local t = {} for i = 1, 1e9 do t[i] = coroutine.create(coroutine.yield) coroutine.resume(t[i]) end',
  appending: 'local s = "" while true do s = s .. "x" end',
  doubling: 'local s = "x" while true do s = s .. s end',
  'long strings': 'local s, t = ("x"):rep(1 << 20), {} for i = 1, 1e9 do t[i] = s:upper() end',
  'table.move': 'table.move(setmetatable({}, { __index = rawlen }), 1, 1e9, 1, {})',
  'recursion with many arguments': 'local function f(...) return 1 + f(...) end f(table.unpack({}, 1, 1000))',
};

for (const [name, body] of Object.entries(GREEDY_PROGRAMS)) {
  for (const jit of ['off', 'auto', 'eager']) {
    test(`a program outlives running out of memory for ${name} (jit=${jit})`, () => {
      const program = `print(select(2, pcall(function() ${body} end)))
        local t = {} for i = 1, 1e6 do t[i % 100] = {} end print("alive")`;
      const result = ravic(['run', `--jit=${jit}`, '-e', program], SMALL_HEAP);
      assert.deepEqual(result, success('not enough memory\nalive\n'));
    });
  }
}
