import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { MarkupContent } from 'vscode-languageserver';
import { RICH, serverWith } from './assistance-client.ts';

const plain = serverWith({});
const rich = serverWith(RICH);
const hover = async (fixture: string, ask = plain) =>
  (await ask<{ contents: MarkupContent } | null>('hover', fixture))?.contents.value;

for (const [fixture, expected] of [
  ['--- How many.\nlocal n = 1\nprint("😀", ‸n)', 'local n: integer\n\nHow many.'],
  ['local function f(x: number)\n  print(‸x', '(parameter) x: number'],
  ['--- Greets.\nfunction ‸greet(who) return "hi" end', '(global) function greet(who): string\n\nGreets.'],
  ['local t = { ‸size = 1.5 }', '(field) size: number'],
  ['local t = { size = 1.5 }\n‸t.', 'local t: table {\n  size: number,\n}'],
  ['local C = {}\n--- Grows.\nfunction C:grow(by) end\nC:‸grow(', 'function C:grow(by)\n\nGrows.'],
  [
    'local c = require "shapes.circle"\nc.‸area(1)',
    'function c.area(radius: number): number\n\nThe área of a circle.',
  ],
  ['local x = 1 -- ‸x', undefined],
] as const) {
  test(`hover: ${JSON.stringify(fixture)}`, async () => assert.equal(await hover(fixture), expected));
}

test('hover describes modules and the library, in markdown if the client has it', async () => {
  assert.match(
    (await hover('require "sha‸pes.circle"')) ?? '',
    /^\(module\) shapes.circle: table \{\n {2}area/,
  );
  assert.match(
    (await hover('string.‸rep("a", 2)', rich)) ?? '',
    /^```ravi\nfunction string.rep\(.*\n```\n\n\w/,
  );
});
