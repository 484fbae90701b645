import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith } from '../../support/command.ts';
import { findingsWithAndWithoutInit as findingsOf, rowsIn } from './fixture.ts';

test('globals, fields and custom standards', () => {
  const settings = `
    stds.game = { globals = { "score" }, read_globals = { engine = { fields = { "run" } } } }
    std = "lua53+game"
    globals = { "state", "gone" }
    read_globals = { "VERSION", string = { fields = { "trim" } }, writable = { read_only = false } }
    not_globals = { "gone" }`;
  const source =
    'score, state, writable = 1, 2, 3\nVERSION = engine\nprint(string.trim, string.chop, gone, setfenv)';
  assert.deepEqual(findingsOf({ '.luacheckrc': settings, 'a.lua': source }), [
    'a.lua VERSION',
    'a.lua string',
    'a.lua gone',
    'a.lua setfenv',
  ]);
});

test('without a std, and with min or compat, every dialect goes', () => {
  for (const settings of ['', 'std = "min"', 'std = "lua53" compat = true', 'std = stds.max']) {
    assert.deepEqual(
      findingsOf({ '.luacheckrc': settings, 'a.lua': 'print(setfenv, jit, bit32, warn)' }),
      [],
    );
  }
});

test('per-path options apply from the general to the specific', () => {
  const settings = `
    std = "ngx_lua" globals = { "base" } ignore = { "211" }
    files["tools/deep"] = { new_globals = { "own" }, ignore = { "211/spare" } }
    files["tools/"].std = "lua54"
    files["tools/"].enable = { "211" }
    files["**/[!x]_game.lua"].std = "+love"`;
  const source = 'local spare = { ngx, base, own, love }';
  const paths = ['a.lua', 'b_game.lua', 'tools/a.lua', 'tools/deep/a.lua'];
  assert.deepEqual(
    findingsOf({ '.luacheckrc': settings, ...Object.fromEntries(paths.map((path) => [path, source])) }).join(
      ', ',
    ),
    'a.lua own, a.lua love, b_game.lua own, tools/a.lua spare, tools/a.lua ngx, tools/a.lua own, tools/a.lua love, ' +
      'tools/deep/a.lua ngx, tools/deep/a.lua base, tools/deep/a.lua love',
  );
});

test('switches and patterns', () => {
  const source = 'local spare, M = 1, {}\nfunction M:f(arg1) return my_x, other end\nreturn M';
  const cases = {
    'self = false': 'spare arg1 my_x other',
    'unused_args = false': 'spare my_x other',
    'unused = false unused_args = true': 'self arg1 my_x other',
    'global = false ignore = { "self", "arg%d" }': 'spare',
    'ignore = { "2.2", "113/^my" }': 'spare other',
    'only = { "11/my_.*", "211" }': 'spare my_x',
    'ignore = { "2", "1" } enable = { "4" }': '',
  };
  const files = Object.keys(cases).flatMap((settings, index) => [
    [`${index}/.luacheckrc`, settings],
    [`${index}/a.lua`, source],
  ]);
  const findings = findingsOf(Object.fromEntries(files));
  const namesIn = (index: number) =>
    findings.filter((row) => row.startsWith(`${index}/`)).map((row) => row.split(' ')[1]);
  assert.deepEqual(
    Object.keys(cases).map((_, index) => namesIn(index).join(' ')),
    Object.values(cases),
  );
});

test('allow_defined and allow_defined_top', () => {
  const settings =
    'allow_defined_top = true files["all.lua"].allow_defined = true files["all.lua"].module = true';
  const source = 'outer = 1\nreturn function() inner = 2 end';
  assert.deepEqual(findingsOf({ '.luacheckrc': settings, 'all.lua': source, 'top.lua': source }), [
    'top.lua inner',
  ]);
});

test('include_files and exclude_files', () => {
  const settings =
    'include_files = { "src", "./bin/*.lua" } exclude_files = { "src/vendor/", "**/*.gen.lua" }';
  const paths =
    'a.lua a.ravi bin/a.lua bin/deep/a.lua src/a.gen.lua src/deep/a.lua src/vendor/a.lua inner/a.lua'.split(
      ' ',
    );
  const files = Object.fromEntries(paths.map((path) => [path, 'print(x)']));
  assert.deepEqual(findingsOf({ '.luacheckrc': settings, 'inner/.git/HEAD': '', ...files }), [
    'a.ravi x',
    'bin/a.lua x',
    'src/deep/a.lua x',
  ]);
});

test("it can return its options, and load the project's files", () => {
  const files = {
    '.luacheckrc': 'print(os.getenv("HOME")) return { globals = { require("ci.names"), dofile("more") } }',
    'ci/names.lua': 'return "one"',
    more: 'return "two"',
    'a.lua': 'print(one, two, three)',
  };
  assert.deepEqual(findingsOf(files), ['a.lua three']);
});

test('a file in a subfolder adds to the one above, and modules are still found', () => {
  const files = {
    '.luacheckrc': 'std = "luajit" globals = { "outer" }',
    'src/m.lua': '---@param n integer\nlocal function double(n) return n * 2 end\nreturn { double = double }',
    'spec/.luacheckrc': 'globals = { "inner" } exclude_files = { "data" }',
    'spec/a.lua': 'print(outer, inner, jit, warn, require("m").double({}))',
    'spec/data/a.lua': 'print(x)',
    'z.lua': 'print(inner)',
  };
  assert.deepEqual(findingsOf(files), ['spec/a.lua warn', 'spec/a.lua n', 'z.lua inner']);
});

test('a rockspec that is named may assign globals', () => {
  assert.deepEqual(
    rowsIn(folderWith({ '.luacheckrc': '', 'a-1-1.rockspec': 'version = "1"' }), 'a-1-1.rockspec'),
    [],
  );
});

test("one tool's override does not take back what another tool declares", () => {
  const files = {
    '.luacheckrc': 'globals = { "one", "two" } files["a.lua"].new_globals = {}',
    '.luarc.json': '{"diagnostics.globals": ["two", "three"]}',
    '.emmyrc.json': '{"diagnostics": {"globals": ["four"]}}',
    'a.lua': 'print(one, two, three, four)',
  };
  assert.deepEqual(findingsOf(files), ['a.lua one']);
});

test("a pattern for a library's field names the library", () => {
  const files = { '.luacheckrc': 'ignore = { "143/string" }', 'a.lua': 'print(string.trim, table.deepcopy)' };
  assert.deepEqual(findingsOf(files), ['a.lua table']);
});
