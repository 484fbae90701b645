import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { checkSource } from '../../src/check/check-source.ts';
import { LOAD_ERROR_EXPLANATIONS } from '../../src/check/load-errors.ts';
import { DIAGNOSTIC_CODES } from '../../src/syntax/diagnostic.ts';
import { Source } from '../../src/syntax/source.ts';
import { assertMarkedErrors } from './caret-fixture.ts';

interface Fengari {
  to_luastring(text: string): Uint8Array;
  readonly lua: { lua_tojsstring(state: object, index: number): string };
  readonly lualib: { luaL_openlibs(state: object): void };
  readonly lauxlib: { luaL_newstate(): object; luaL_dostring(state: object, code: Uint8Array): number };
}

/** Examples of limits are too long to print, so the page shows a Lua program that returns them. */
function runGenerator(program: string): string {
  const fengari = createRequire(import.meta.url)('fengari') as Fengari;
  const state = fengari.lauxlib.luaL_newstate();
  fengari.lualib.luaL_openlibs(state);
  assert.ok(!fengari.lauxlib.luaL_dostring(state, fengari.to_luastring(program)));
  return fengari.lua.lua_tojsstring(state, -1);
}

const page = readFileSync(new URL('../../docs/diagnostics.md', import.meta.url), 'utf8');
const sections = [...page.matchAll(/^### `(.+)`$[^]*?^```lua( generator)?\n([^]*?)^```/gm)];

test('the page lists every code, in the order of the table', () => {
  assert.deepEqual(
    sections.map(([, code]) => code),
    Object.keys(DIAGNOSTIC_CODES),
  );
});

test('--explain has the words of the page', () => {
  for (const [code, explanation] of Object.entries(LOAD_ERROR_EXPLANATIONS)) {
    assert.ok(page.includes(`### \`${code}\`\n\n${explanation}`), code);
  }
});

for (const [, code, isGenerator, example] of sections) {
  test(`the example of ${code} has that error and no other`, () => {
    if (isGenerator) {
      const diagnostics = checkSource(new Source(runGenerator(example)));
      assert.deepEqual(
        diagnostics.map((diagnostic) => diagnostic.code),
        [code],
      );
    } else {
      assert.ok(example.includes(`error[${code}]`));
      assertMarkedErrors(example);
    }
  });
}
