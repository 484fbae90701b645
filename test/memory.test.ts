import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ravic, success } from './support/command.ts';

const SMALL_HEAP = { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=128' } };

const GREEDY_PROGRAMS = {
  'a long string': 'return ("x"):rep(1 << 28):byte(-1)',
  'a fixed array': 'return table.numarray(1 << 26, 1)',
  'an array that widens': 'table.intarray(20000000)[1] = 1 << 40',
  'a doubled string': 'local s = "x" for i = 1, 28 do s = s .. s end return s:byte(-1)',
  'table.concat': 'local s, t = ("x"):rep(1 << 20), {} for i = 1, 400 do t[i] = s end return table.concat(t)',
  'string.gsub': 'return ("y"):rep(400):gsub(".", ("x"):rep(1 << 20)):byte(-1)',
  'many tables': 'local list while true do list = {list} end',
};

for (const [name, body] of Object.entries(GREEDY_PROGRAMS)) {
  test(`running out of memory for ${name} can be caught`, () => {
    const result = ravic(['run', '-e', `print(pcall(function() ${body} end))`], SMALL_HEAP);
    assert.deepEqual(result, success('false\tnot enough memory\n'));
  });
}
