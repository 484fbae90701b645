/** Holds our luassert and luaunit to the verdicts of the originals. Needs lua5.3, busted and luaunit. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { execute } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';
import { resultsOf } from '../testing/luassert/results.ts';

const busted = (file: string, output: string): string =>
  execute('busted', ['--lua=lua5.3', '-o', output, file], { cwd: ROOT }).stdout;
const lua = (file: string): string => execute('lua5.3', [file], { cwd: ROOT }).stdout;

function rowsIn(output: string): Map<string, string> {
  return new Map([...output.matchAll(/^row (\S+) (\S+)$/gm)].map(([, name, marks]) => [name, marks]));
}

/** We may have more rows: some of our aliases are missing from the original. */
function assertSameRows(file: string, original: string): void {
  const expected = rowsIn(original);
  const actual = rowsIn(resultsOf(file)[0].output);
  assert.ok(expected.size > 50);
  for (const [name, marks] of expected) assert.equal(actual.get(name), marks, name);
}

test('busted gives the verdicts that our specs name', () => {
  const report = JSON.parse(busted('test/testing/luassert/verdicts_spec.lua', 'json')) as Record<
    string,
    { name: string }[]
  >;
  const verdictsIn = (list: string): string[] => [
    ...new Set(report[list].map(({ name }) => name.split(':')[0])),
  ];
  assert.deepEqual(['successes', 'failures', 'errors'].map(verdictsIn), [['passed'], ['failed'], ['error']]);
});

test('luassert agrees on every pair of awkward values', () => {
  const file = 'test/testing/luassert/matrix_spec.lua';
  assertSameRows(file, busted(file, 'TAP'));
});

test('luaunit gives the verdicts that our tests name', () => {
  const output = lua('test/testing/luaunit/verdicts_test.lua');
  assert.doesNotMatch(output, /^(?:not ok.*_passed|ok.*_(?:failed|error))$/m);
  assert.match(output, /7 successes, 5 failures, 2 errors, 2 skipped/);
});

test('luaunit agrees on every pair of awkward values', () => {
  const file = 'test/testing/luaunit/matrix_test.lua';
  assertSameRows(file, lua(file));
});
