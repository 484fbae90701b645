import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { fullName } from '../../src/testing/results.ts';
import { folderWith } from '../support/command.ts';
import { problemsOf, resultsOf } from './luassert/results.ts';

test("each of luaunit's assertions gives its verdict, at the caller's line", () => {
  const results = resultsOf('test/testing/luaunit/verdicts_test.lua');
  assert.equal(results.length, 16);
  assert.deepEqual(
    results.filter((result) => !fullName(result).endsWith(`_${result.status}`)),
    [],
  );
  const problems = problemsOf(results);
  assert.deepEqual(problems['TestVerdicts test_equals_failed'], [
    61,
    'expected: {2}\nactual: {1}',
    'difference (- expected, + actual):\n- [1] = 2\n+ [1] = 1',
  ]);
  assert.deepEqual(problems['TestVerdicts test_zero_failed'], [64, 'expected: +0.0, actual: -0.0']);
});

const SUITE = `
  local lu = require("luaunit")
  TestA = { testOne = function() end, testTwo = function() end }
  function testLoose() end
`;

for (const [call, names] of [
  ['lu.run("-v", "TestA.testTwo", "testLoose")', ['TestA testTwo', 'testLoose']],
  ['lu.LuaUnit.new():runSuite("-o", "tap", "-p", "A", "-x", "Two")', ['TestA testOne']],
  ['lu.LuaUnit.new():runSuiteByInstances({ { "Mine", TestA } })', ['Mine testOne', 'Mine testTwo']],
] as const) {
  test(`${call} chooses the tests`, () => {
    const file = join(folderWith({ 'test_a.lua': SUITE + call }), 'test_a.lua');
    assert.deepEqual(resultsOf(file).map(fullName), names);
  });
}
