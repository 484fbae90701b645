import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { INFERENCE_CODES } from '../../../src/check/inference/codes.ts';
import { printType } from '../../../src/check/inference/index.ts';
import { assertMarkedFindings, inferText } from './fixture.ts';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'latin1');

for (const name of readdirSync(new URL('fixtures', import.meta.url))) {
  test(name, () => assertMarkedFindings(read(`fixtures/${name}`)));
}

const sections = [...read('../../../docs/types.md').matchAll(/^### `(.+)`$[^]*?^```lua\n([^]*?)^```/gm)];

test('the page lists every code', () => {
  assert.deepEqual(
    sections.map(([, code]) => code),
    Object.keys(INFERENCE_CODES),
  );
});

for (const [, code, example] of sections) {
  test(`the example of ${code}`, () => {
    assert.ok(example.includes(`[${code}]`));
    assertMarkedFindings(example);
  });
}

test('a finding names both types and points at the declaration in its module', () => {
  const { summary } = inferText('return function(count: integer) end', 'shop');
  const [finding] = inferText(
    'local buy = require "shop" buy("two")',
    'main',
    new Map([['shop', summary]]),
  ).findings;
  assert.equal(finding.message, "expected integer for parameter 'count' of 'buy', found string");
  assert.deepEqual(finding.notes, [
    { path: 'shop', range: { start: 23, end: 30 }, message: 'declared as integer here' },
  ]);
});

test('members have types, places and doc comments', () => {
  const { summary, membersOf } = inferText(
    'local M = {}\n--- Doubles.\nfunction M.twice(n: integer) return n * 2 end\nreturn M',
  );
  const twice = membersOf(summary.returns).get('twice')!;
  assert.deepEqual(
    [printType(twice.type), twice.doc, twice.place.range.start],
    ['fun(n: integer): integer', 'Doubles.', 37],
  );
});

test('a syntax error hides no wrong argument elsewhere', () => {
  const { findings } = inferText('local function f(n: integer) end\nlocal x = = 1\nf("one")');
  assert.deepEqual(
    findings.map(({ code }) => code),
    ['argument-type'],
  );
});

test('long chains and cyclic declarations do not overflow the stack', () => {
  const calls = Array.from({ length: 5000 }, (_, n) => `function M.f${n}() return M.f${n + 1}() end`);
  for (const text of [
    ...[' + x', ' and x', ' == x', '.y', '()', ':m()', '[1]'].map(
      (link) => `local x = ... return x${link.repeat(20000)}`,
    ),
    `local M = {} ${calls.join('\n')}`,
    `local x = ... if x then ${'elseif x == 1 then '.repeat(5000)} end`,
    `---@type ${'('.repeat(20000)}\nlocal x = 1`,
    '---@alias A B|A[]\n---@alias B A\n---@class C: C\n\n---@type A, C\nlocal a, c = {}, {}\nreturn a.x, c.y',
  ]) {
    assert.deepEqual(inferText(text).findings, []);
  }
});
