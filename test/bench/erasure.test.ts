import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eraseTypes } from '../../src/lower/erase-types.ts';
import { benchReport, outcomes } from '../support/bench.ts';
import { ROOT } from '../support/repository.ts';

const erased = (...args: Parameters<typeof eraseTypes>) =>
  eraseTypes(...args)
    .replace(/ +(?=[ ,)])/g, '')
    .trim();

test('a program gives the same results on fengari with its types erased', () => {
  const { report } = benchReport(ROOT, 'test/bench/erasure.ravi', '--whole-process', '--vs=fengari');
  assert.ok(report.cases.length > 0);
  assert.deepEqual(
    outcomes(report).filter((outcome) => !outcome.endsWith(' ok')),
    [],
  );
});

test('Ravi keeps the annotations that it has, in its own spelling', () => {
  assert.equal(
    erased('local function f(a: array<int>, b: bool, t: table<int, string>): string end', 'ravi'),
    'local function f(a: integer[], b, t: table) end',
  );
});

test('an engine without integers gets no conversions, and a floor for each floor division', () => {
  assert.equal(erased('local n: integer = f() // 2', 'floats-only'), 'local n = math.floor(f() / 2)');
});
