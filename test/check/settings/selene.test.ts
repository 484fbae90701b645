import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findingsWithAndWithoutInit as findingsOf } from './fixture.ts';

test('a chain of standard libraries, in YAML and in TOML, with their bases', () => {
  const files = {
    'selene.toml': 'std = "game+old"',
    'game.yml': [
      '---',
      'base: engine',
      'globals:',
      '  score: { property: full-write }',
      '  LIMIT: { property: read-only }',
      '  world.*: { any: true }',
      '  legacy: { removed: true }',
    ].join('\n'),
    'engine.yaml': 'base: lua52+game\nglobals:\n  legacy: { any: true }\n  string.trim: { args: [] }',
    'old.toml': '[selene]\nname = "old"\n[free]\nany = true\n[[math.clamp.args]]\ntype = "number"',
    'a.lua': 'score, free = 1, 2\nLIMIT = 3\nprint(world.x, string.trim, math.clamp, bit32, legacy, setfenv)',
  };
  assert.deepEqual(findingsOf(files), ['a.lua LIMIT', 'a.lua legacy', 'a.lua setfenv']);
});

test('a library that declares vim means Neovim', () => {
  const files = { 'selene.toml': 'std = "vim"', 'vim.yml': 'base: lua51\nglobals:\n  vim:\n    any: true' };
  assert.deepEqual(findingsOf({ ...files, 'a.lua': 'print(jit, vim)' }), []);
});

test('lints, patterns and exclusions', () => {
  const settings = `
exclude = ["external/*", "*.gen.lua"]
[rules]
unscoped_variables = "allow"
[lints]
undefined_variable = "deny"
[config]
unused_variable = { ignore_pattern = "^tmp" }`;
  const source = 'made = setfenv\nlocal tmp_a, spare = 1, other';
  const files = { 'a.lua': source, 'external/deep/a.lua': source, 'x/a.gen.lua': source };
  assert.deepEqual(findingsOf({ 'selene.toml': settings, ...files }), ['a.lua spare', 'a.lua other']);
});
