import assert from 'node:assert/strict';
import { test } from 'node:test';
import { benchReport, outcomes } from '../support/bench.ts';
import { folderWith } from '../support/command.ts';

test('a peer without types runs a typed file and its typed module', () => {
  const folder = folderWith({
    'bench/main.ravi': 'local half = require("half")\nreturn { run = function() return half(4) end }',
    'bench/half.ravi': 'return function(x: number) return { math.type(x), x / 3 } end',
  });
  const { status, report } = benchReport(folder, '--vs=fengari');
  assert.deepEqual([status, outcomes(report)], [0, ['run ravic ok', 'run fengari ok']]);
});

test('a missing peer, and one that cannot run a case, are named and fail nothing', () => {
  const folder = folderWith({ 'bench/a.lua': '\nreturn { run = function() return ravi.exp(0) end }' });
  const { status, report } = benchReport(folder, '--vs=./absent,fengari', '--vs=javascript');
  assert.equal(status, 0);
  assert.deepEqual(report.engines[1], { name: 'absent', problem: 'not installed' });
  assert.match(outcomes(report)[1], /^run fengari cannot-run: bench\/a\.lua:2: attempt to index a nil/);
  assert.equal(outcomes(report)[2], 'run javascript cannot-run: there is no a.js');
});

test('a different result from 32-bit integers is excused', () => {
  const folder = folderWith({ 'bench/a.lua': 'return { run = function() return 65536 * 65536 end }' });
  const { status, report } = benchReport(folder, '--vs=fengari');
  assert.equal(status, 0);
  assert.equal(
    outcomes(report)[1],
    'run fengari cannot-run: it has 32-bit integers; it returns 0, and ravic 4294967296',
  );
});

test('a wrong result fails the run, but the last bits of a float do not', () => {
  const folder = folderWith({
    'bench/a.lua': `return {
      close = function() return { list = { 0.3, 2.0 }, name = "é" } end,
      wrong = function() return 1000000000001 end }`,
    'bench/a.mjs': `export default {
      close: () => ({ name: 'é', list: [0.1 + 0.2, 2] }), wrong: () => 1000000000002 };`,
  });
  const { status, stderr, report } = benchReport(folder, '--vs=javascript');
  assert.equal(status, 1);
  assert.deepEqual(outcomes(report), [
    'close ravic ok',
    'close javascript ok',
    'wrong ravic ok',
    'wrong javascript wrong: returns 1000000000002, and ravic 1000000000001',
  ]);
  assert.equal(stderr, 'ravic: bench/a.lua:wrong has different results on ravic and javascript\n');
});
