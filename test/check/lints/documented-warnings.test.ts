import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { PRESET_NAMES } from '../../../src/check/library/presets.ts';
import { LINT_CODES } from '../../../src/check/lints/codes.ts';
import { assertMarkedLints } from './lint-fixture.ts';

const page = readFileSync(new URL('../../../docs/warnings.md', import.meta.url), 'utf8');
const sections = [...page.matchAll(/^### `(.+)`$[^]*?^```lua\n([^]*?)^```/gm)];

test('the page lists every code, in the order of the table, and every preset', () => {
  assert.deepEqual(
    sections.map(([, code]) => code),
    Object.keys(LINT_CODES),
  );
  for (const preset of PRESET_NAMES) assert.ok(page.includes(`| \`${preset}\``), preset);
});

for (const [, code, example] of sections) {
  test(`the example of ${code} has that finding and no other`, () => {
    assert.ok(example.includes(`[${code}]`));
    assertMarkedLints(example);
  });
}
