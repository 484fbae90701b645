import assert from 'node:assert/strict';
import { test } from 'node:test';
import { JIT_MODES } from '../../src/cli/command-table.ts';
import { problemsOf, resultsOf } from './luassert/results.ts';

const FOLDER = 'test/testing/luassert';

for (const jit of JIT_MODES) {
  test(`each of luassert's words gives its verdict, with --jit ${jit}`, () => {
    const results = resultsOf(`${FOLDER}/verdicts_spec.lua`, '--jit', jit);
    assert.ok(results.length > 60);
    assert.deepEqual(
      results.filter(({ path, status }) => !path[0].startsWith(`${status}:`)),
      [],
    );
  });
}

test('failures are worded and placed, and fields are restored', () => {
  assert.deepEqual(problemsOf(resultsOf(`${FOLDER}/reports_spec.ravi`)), {
    tables: [
      2,
      'note\nExpected objects to be the same.',
      'difference (- expected, + actual):\n- a[2] = 2\n+ a[2] = 3',
    ],
    numbers: [
      3,
      'Expected objects to be equal.\nPassed in:\n(number) 0.30000000000000004\nExpected:\n(number) 0.3',
    ],
    'a plain call': [4, 'note'],
    'a raised level': [7, 'note'],
    'an unknown word': [9, "luassert: unknown modifier/assertion: 'is_nul'"],
    'a spy': [
      14,
      'Function was never called with matching arguments.\nCalled with (last call if any):\n' +
        "(values list) ((string) 'a', (nil))\nExpected:\n(values list) ((matcher) _ *anything*, (matcher) no.nil())",
    ],
    'a registered assertion': [20, 'Expected (number) 3 to be even'],
  });
});
