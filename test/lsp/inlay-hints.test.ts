import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { InlayHint } from 'vscode-languageserver';
import { serverWith } from './assistance-client.ts';
import { marked } from './client.ts';

const ask = serverWith({});

for (const [fixture, labels] of [
  ['local a, b, c = 1, {}, unknown()\nlocal d: number = a + 1', []],
  ['local e, n‸ = "é", math.sqrt(2)\nif n then', [': number']],
  ['local function f()‸ return 1, "a" end\nlocal a‸, _ = f()', [': integer, string', ': integer']],
  ['local function f(): integer return 1 end', []],
] as const) {
  test(`hints in ${JSON.stringify(fixture)}`, async () => {
    const { text, positions } = marked(fixture);
    assert.deepEqual(
      (await ask<InlayHint[]>('inlayHint', text)).map(({ position, label }) => [position, label]),
      labels.map((label, index) => [positions[index], label]),
    );
  });
}
