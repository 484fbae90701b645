import assert from 'node:assert/strict';
import { test } from 'node:test';
import { callFromHost } from '../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../runtime/vm/load.ts';
import { complete } from '../../src/cli/repl/completion.ts';
import { createVm } from '../../src/engine/create-vm.ts';

const SETUP = `
  text = "x"
  object = setmetatable({ size = 1, ["not a name"] = 2 }, { __index = { shrink = function() end } })
  guarded = setmetatable({}, { __index = function() touched = true end, __pairs = function() touched = true end })
  cycle = { field = 1 }
  setmetatable(cycle, { __index = cycle })
`;
const vm = createVm({ host: {}, jit: 'off' });
callFromHost(vm, loadChunk(vm, SETUP, '=setup', 't', vm.globals), []);

const CASES: [line: string, words: string[]][] = [
  ['re', ['repeat', 'require', 'return']],
  ['f(1, _G.math.fl', ['floor']],
  ['"a"..obj', ['object']],
  ['object.', ['shrink', 'size']],
  ['object:', ['shrink']],
  ['text:up', ['upper']],
  ['cycle.', ['field']],
  ['guarded.inner.', []],
  ['absent.', []],
  ['f().re', []],
];

for (const [line, words] of CASES) {
  test(`completes ${line}`, () => {
    assert.deepEqual(complete(vm, line)[0], words);
    assert.equal(vm.globals.getField('touched'), undefined);
  });
}
