/** The suite in bench/ gives the same results everywhere. Needs lua5.3, lua5.4, luajit, luacheck and dkjson. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { benchReport, outcomes } from '../support/bench.ts';
import { ROOT } from '../support/repository.ts';

const RUNS = [
  ['bench/typed', 'lua5.3,lua5.4,javascript'],
  ['bench/untyped', 'lua5.3,lua5.4,luajit'],
  ['bench/real', 'lua5.3,luajit'],
  ['test/bench/erasure.ravi', 'lua5.3,lua5.4'],
];

for (const [path, peers] of RUNS) {
  test(`${path} runs on ${peers}`, () => {
    const { status, report } = benchReport(ROOT, path, '--whole-process', `--vs=${peers}`);
    const problems = outcomes(report).filter((outcome) => !outcome.endsWith(' ok'));
    const missing = report.engines.filter((engine) => 'problem' in engine);
    assert.deepEqual([status, problems, missing, report.fileProblems], [0, [], [], []]);
  });
}
