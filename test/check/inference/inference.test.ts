import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { INFERENCE_CODES } from '../../../src/check/inference/codes.ts';
import { printType } from '../../../src/types/print.ts';
import { projectOf } from '../memory-project.ts';
import { assertMarkedFindings, typeFindings } from './fixture.ts';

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
  const project = projectOf({
    '/shop.lua': 'return function(count: integer) end',
    '/main.lua': 'local buy = require "shop" buy("two")',
  });
  const [finding] = project.findingsOf('/main.lua')!;
  assert.equal(finding.message, "expected integer for parameter 'count' of 'buy', found string");
  assert.deepEqual(finding.notes, [
    { path: '/shop.lua', range: { start: 23, end: 30 }, message: 'declared as integer here' },
  ]);
});

const SERVER = '---@class Server\n---@field ports integer[]\n---@field tls? { key: string }\n';
const MESSAGES: [call: string, message: string, advice: string][] = [
  [
    '{ ports = { 80, "x" } }',
    "expected integer for element 2 of field 'ports' of argument 1 of 'serve', found string",
    "convert it with 'tonumber'",
  ],
  [
    '{ ports = {}, tls = {} }',
    "field 'tls' of argument 1 of 'serve' lacks the field 'key' of { key: string }",
    "add it, or mark it optional with '?'",
  ],
  ['{ prots = {} }', "Server has no field 'prots', in argument 1 of 'serve'", "did you mean 'ports'?"],
];

for (const [call, message, advice] of MESSAGES) {
  test(`a mismatch names its path: ${call}`, () => {
    const findings = typeFindings(
      `${SERVER}\n---@param server Server\nlocal function serve(server) end\nserve ${call}`,
    );
    assert.deepEqual(
      findings.map((finding) => [finding.message, finding.suggestion?.message]),
      [[message, advice]],
    );
  });
}

test('members have types, places and doc comments', () => {
  const text = 'local M = {}\n--- Doubles.\nfunction M.twice(n: integer) return n * 2 end\nreturn M';
  const { inferred, file } = projectOf({ '/m.lua': text }).analyse('/m.lua')!;
  const twice = inferred.membersOf(inferred.typeOf(file.resolution.variables[0].declaration!)).get('twice')!;
  assert.deepEqual(
    [printType(twice.type), inferred.docAt(twice.anchor), inferred.placeOf(twice.anchor)?.range.start],
    ['fun(n: integer): integer', 'Doubles.', 37],
  );
});

test('a syntax error hides no wrong argument elsewhere', () => {
  const findings = typeFindings('local function f(n: integer) end\nlocal x = = 1\nf("one")');
  assert.deepEqual(
    findings.map(({ code }) => code),
    ['argument-type'],
  );
});
