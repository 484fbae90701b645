import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CATALOGUE } from '../../../src/check/catalogue.ts';
import { LUALS_NAMES } from '../../../src/check/settings/luals-names.ts';
import { findingsWithAndWithoutInit, repositoryOf } from './fixture.ts';

const luarc = (settings: object, files = {}) =>
  repositoryOf({ '.luarc.json': JSON.stringify(settings), ...files });
const emmyrc = (settings: object, files = {}) =>
  repositoryOf({ '.emmyrc.json': JSON.stringify(settings), ...files });
const emptyFiles = (paths: string) => Object.fromEntries(paths.split(' ').map((path) => [path, '']));

test('keys may be nested or dotted, with or without the prefix', () => {
  const forms = [
    { diagnostics: { globals: ['host'] } },
    { 'diagnostics.globals': ['host'] },
    { 'Lua.diagnostics.globals': ['host'] },
    { Lua: { diagnostics: { globals: ['host'] } } },
    { 'Lua.diagnostics': { globals: ['host'] } },
  ];
  for (const form of forms) assert.deepEqual([...luarc(form).settingsOf('a.lua').globals], ['host']);
  const commented = '// why\r\n{ /* "x": */ "diagnostics.globals": ["host",], "url": "https://a", }';
  const { settingsOf, warnings } = repositoryOf({ '.luarc.jsonc': commented });
  assert.deepEqual([[...settingsOf('a.lua').globals], warnings()], [['host'], []]);
});

test('versions become dialects', () => {
  const versions = ['Lua 5.1', 'Lua5.3', 'Lua 5.5', 'LuaJIT', 'LuaLatest'];
  assert.deepEqual(
    versions.flatMap((version) => luarc({ runtime: { version } }).settingsOf('a.lua').presets),
    ['lua51', 'lua53', 'lua54', 'luajit', 'lua54'],
  );
});

test('diagnostics are turned off or down, and never up', () => {
  const { settingsOf } = luarc({
    diagnostics: {
      disable: ['lowercase-global', 'no-such-name', 'miss-end'],
      severity: { 'undefined-global': 'Error', 'redefined-local': 'Hint', 'duplicate-index': 'Hint!' },
      neededFileStatus: { 'count-down-loop': 'None', 'unused-label': 'Any!' },
      groupFileStatus: { unused: 'None' },
    },
  });
  const expected = {
    'accidental-global': 'off',
    'undefined-global': 'warning',
    'redefined-local': 'off',
    'duplicate-key': 'hint',
    'reversed-loop': 'off',
    'unused-label': 'warning',
    'unused-variable': 'off',
    'unclosed-block': 'error',
  };
  const severityOf = (code: string) =>
    settingsOf('a.lua').severityOf({ code, range: { start: 0, end: 0 }, message: '' });
  assert.deepEqual(Object.keys(expected).map(severityOf), Object.values(expected));
});

test("each tool's patterns for names", () => {
  const files = { 'a.lua': 'local tmp_a, keep = 1, 2\nprint(G_12, G_x)' };
  const lua = { 'diagnostics.globalsRegex': ['^G_%d+$'], 'diagnostics.unusedLocalExclude': ['{tmp,old}_*'] };
  assert.deepEqual(luarc(lua, files).reported('a.lua'), ['keep', 'G_x']);
  const rust = { diagnostics: { globalsRegex: ['\\AG_\\d+\\z'], disable: ['unused'] } };
  assert.deepEqual(emmyrc(rust, files).reported('a.lua'), ['G_x']);
});

test("each tool's patterns for paths", () => {
  const files = emptyFiles('a.lua build/a.lua out/a.lua x/a.gen.lua x/build/a.lua x/out/a.lua x/y/z/a.lua');
  assert.deepEqual(
    luarc({ 'workspace.ignoreDir': ['build', '/out/', 'y/z', '*.{gen,min}.lua'] }, files).sources(),
    ['a.lua', 'x/out/a.lua'],
  );
  const workspace = {
    ignoreDir: ['build', '${workspaceFolder}/x/y'],
    ignoreGlobs: ['**/*.gen.lua', 'out/**'],
  };
  assert.deepEqual(emmyrc({ workspace }, files).sources(), ['a.lua', 'x/build/a.lua', 'x/out/a.lua']);
});

test('module paths and workspace roots', () => {
  const files = emptyFiles('script/one.lua mods/two/main.lua app/three.lua app/four/mod.lua');
  const resolved = ({ project }: ReturnType<typeof luarc>) =>
    ['one', 'two', 'three', 'four'].filter((name) => project.resolveModule(name, '/p/a.lua'));
  assert.deepEqual(resolved(luarc({ 'runtime.path': ['?.lua', 'script/?.lua', 'mods/?/main.lua'] }, files)), [
    'one',
    'two',
  ]);
  const settings = { workspace: { workspaceRoots: ['./app'] }, runtime: { requirePattern: ['?/mod.lua'] } };
  assert.deepEqual(resolved(emmyrc(settings, files)), ['three', 'four']);
});

test('libraries take variables, and a missing one is only recorded', () => {
  const variables: Record<string, string> = { SDK: '/p/.sdk', HOME: '/p/.home', PWD: '/elsewhere' };
  const host = { environmentVariable: (name: string) => variables[name] };
  const files = emptyFiles('.sdk/a/m.lua .sdk/b/lua/plugin.lua .home/c/m.lua .d/m.lua .e/m.lua lua/m.lua');
  const open = (library: unknown[]) =>
    repositoryOf({ '.emmyrc.json': JSON.stringify({ 'workspace.library': library }), ...files }, host);
  const found = open(['$SDK/a', '${env:SDK}/b', '~/c', '${workspaceFolder}/.d', { path: '$PWD/.e' }]);
  assert.deepEqual(
    found.project.folders.libraryFiles('/p'),
    Object.keys(files)
      .slice(0, 5)
      .map((path) => `/p/${path}`),
  );
  assert.equal(found.project.resolveModule('plugin', '/p/a.lua'), '/p/.sdk/b/lua/plugin.lua');
  assert.equal(found.settingsOf('a.lua').hasMissingLibraries, false);
  for (const library of ['gone', '$UNSET/p/lua', '${3rd}/luv/library']) {
    const { project, settingsOf, warnings } = open([library]);
    assert.deepEqual(
      [settingsOf('a.lua').hasMissingLibraries, project.folders.libraryFiles('/p'), warnings()],
      [true, [], []],
    );
  }
});

test('a library can name the host', () => {
  const presetsWith = (library: string) =>
    luarc({ 'workspace.library': [library] }).settingsOf('a.lua').presets;
  assert.deepEqual(['$VIMRUNTIME/lua', '${3rd}/love2d/library'].flatMap(presetsWith), ['neovim', 'love']);
});

test('the paths of a file in a subfolder survive --init', () => {
  const files = {
    'my [app]/.luarc.json': JSON.stringify({
      runtime: { path: ['mods/?.lua'] },
      workspace: { library: ['../.stubs'], ignoreDir: ['old'] },
      diagnostics: { disable: ['unused-local'] },
    }),
    '.stubs/host.lua': '---@meta\nhost = {}',
    'my [app]/mods/m.lua': 'return { double = function(n: integer) return n * 2 end }',
    'my [app]/a.lua': 'local spare = require("m").double({ host })',
    'my [app]/x/old/a.lua': 'print(x)',
    'old/a.lua': 'local spare = require("m").double({ host })',
  };
  assert.deepEqual(findingsWithAndWithoutInit(files), [
    'my [app]/a.lua n',
    'old/a.lua spare',
    'old/a.lua host',
  ]);
});

test('no name of a diagnostic leads to a load error', () => {
  const errors = [...new Set([...LUALS_NAMES.values()].flat())].filter(
    (code) => CATALOGUE.get(code)?.severity === 'error',
  );
  assert.deepEqual(errors.sort(), [
    'argument-type',
    'assignment-type',
    'missing-argument',
    'missing-return',
    'possibly-nil',
    'result-type',
  ]);
});
