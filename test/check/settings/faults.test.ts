import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderWith, ravic } from '../../support/command.ts';
import { findingsWithAndWithoutInit, rowsIn } from './fixture.ts';

const LUA = 'globals = { "host" }\n';
const JSON_MEMBER = '"diagnostics.globals": ["host"]';
const YAML = 'globals:\n  host:\n    any: true\n';
const SHARED_FIELDS =
  'local t = {}\nfor i = 1, 9 do local u = {} for j = 1, 50 do u["f" .. j] = { fields = t } end t = u end\n';

/** Each file declares `host` despite its fault. The number is the line of the warning. */
const FAULTS: [name: string, text: string, line: number, message: RegExp][] = [
  ['.luacheckrc', `std = = 1\n${LUA}`, 1, /unexpected symbol/],
  ['.luacheckrc', `ignore = {\n  "212",\n${LUA}`, 4, /'}' expected/],
  [
    '.luacheckrc',
    `\nlocal x = require "luacheck.standards"\n${LUA}`,
    2,
    /module 'luacheck.standards' not found/,
  ],
  ['.luacheckrc', `${LUA}error({})`, 2, /error object/],
  ['.luacheckrc', `${LUA}os.exit(3)`, 2, /exit/],
  ['.luacheckrc', `${LUA}while true do pcall(error) end`, 1, /runs for too long/],
  ['.luacheckrc', `${LUA}local s = "x" while true do s = s .. s end`, 1, /too much memory/],
  ['.luacheckrc', `${LUA}local function f() return 1 + f() end f()`, 0, /stack overflow|too much memory/],
  ['.luacheckrc', `${LUA}x = ${'{'.repeat(5000)}`, 2, /too many|nested|overflow/],
  ['.luacheckrc', `${LUA}ignore = "212"`, 2, /'ignore' must be a list of strings/],
  ['.luacheckrc', `${LUA}ignore = { "[" }`, 2, /the pattern '\[' is malformed/],
  ['.luacheckrc', `${LUA}std = "luajti"`, 2, /unknown std 'luajti'; did you mean 'luajit'/],
  ['.luacheckrc', `${LUA}files = { a = print }`, 0, /the options for 'a' must be a table/],
  [
    '.luacheckrc',
    `${LUA}read_globals = { a = {} } read_globals.a.fields = read_globals`,
    2,
    /'fields' must be a table/,
  ],
  ['.luacheckrc', `${LUA}${SHARED_FIELDS}read_globals = t`, 1, /more than 100000 globals/],
  ['.luarc.json', `{"a": 1\n${JSON_MEMBER}}`, 2, /invalid JSON/],
  ['.luarc.json', `{${JSON_MEMBER}, "a": ${'['.repeat(50_000)}`, 1, /invalid JSON/],
  ['.luarc.json', `{${JSON_MEMBER},\n"runtime": {"version": 5.1}}`, 2, /'runtime.version' must be a string/],
  ['.emmyrc.json', `{${JSON_MEMBER}, "diagnostics.globalsRegex": ["(a*)*b"]}`, 1, /repeats too much/],
  ['selene.toml', 'exclude = ["a"\nstd = "own"', 2, /invalid TOML/],
  ['selene.toml', `std = "own"\na = ${'['.repeat(50_000)}`, 2, /invalid TOML/],
  ['selene.toml', 'std = "own+gone"', 1, /no standard library 'gone'/],
  ['own.yml', `${YAML}  other: [\n`, 5, /invalid YAML/],
  ['own.yml', `${YAML}  other: ${'['.repeat(50_000)}`, 4, /invalid YAML/],
];

test('a faulty file gets one warning, fails no run, and holds as far as it can', () => {
  const folders = FAULTS.map((_, index) => String(index).padStart(2, '0'));
  const files = FAULTS.flatMap(([name, text], index) => {
    const selene = /toml|yml/.test(name) ? { 'selene.toml': 'std = "own"', 'own.yml': YAML } : {};
    const own = Object.entries({ 'a.lua': 'print(host)', ...selene, [name]: text });
    return own.map(([path, contents]) => [`${folders[index]}/${path}`, contents]);
  });
  const cwd = folderWith(Object.fromEntries(files));
  const { status, stdout, stderr } = ravic(['check', '--format=json', '--max-warnings=0'], { cwd });
  const rows = JSON.parse(stdout);
  assert.deepEqual(
    rows.map(({ file, severity, code }) => `${file} ${severity} ${code}`),
    FAULTS.map(([name], index) => `${folders[index]}/${name} warning invalid-settings`),
  );
  for (const [index, [name, , line, message]] of FAULTS.entries()) {
    assert.match(rows[index].message, message);
    assert.ok(rows[index].message.startsWith(name));
    if (line > 0) assert.equal(rows[index].line, line, rows[index].message);
  }
  assert.deepEqual([status, stderr], [0, '']);
});

test('byte-order marks, UTF-16 and CRLF are no faults', () => {
  const settings = {
    '.luacheckrc': '-- é\nglobals = { "one" }\n',
    '.luarc.json': '{\n"diagnostics.globals": ["two"]\n}',
    'selene.toml': '# é\nstd = "own"\n',
    'own.yml': 'globals:\n  three:\n    any: true\n',
  };
  for (const encoding of ['utf8', 'utf16le'] as const) {
    const saved = Object.entries(settings).map(([name, text]) => [
      name,
      Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, encoding),
    ]);
    assert.deepEqual(
      rowsIn(folderWith({ 'a.lua': 'print(one, two, three)', ...Object.fromEntries(saved) })),
      [],
    );
  }
});

test('the warning is in every format', () => {
  const cwd = folderWith({ 'a.lua': '', '.luarc.json': '[]' });
  const output = (format: string) => ravic(['check', '--format', format], { cwd }).stdout;
  assert.match(
    output('text'),
    /^\.luarc\.json:1:1: warning\[invalid-settings\][^]*\nRead \.luarc\.json\.\nChecked 1 file: no errors, 1 warning\.\n$/,
  );
  assert.match(output('github'), /^::warning file=\.luarc\.json,line=1,.*title=invalid-settings::/);
  assert.equal(JSON.parse(output('sarif')).runs[0].results[0].ruleId, 'invalid-settings');
});

test('a .luacheckrc writes nothing, runs nothing, and reads nothing outside its project', () => {
  const settings = [
    'pcall(function() io.open("made", "w"):close() end)',
    'pcall(function() os.execute("touch made") end)',
    'globals = { select(2, pcall(dofile, "../outside.lua")) }',
  ];
  const root = folderWith({
    'outside.lua': 'return "host"',
    'p/.luacheckrc': settings.join('\n'),
    'p/a.lua': 'print(host)',
  });
  assert.deepEqual(
    rowsIn(join(root, 'p')).map(({ code }) => code),
    ['undefined-global'],
  );
  assert.equal(existsSync(join(root, 'p/made')), false);
});

test('exclusions that leave nothing do not fail the run', () => {
  assert.deepEqual(findingsWithAndWithoutInit({ 'a.lua': 'print(x)', 'selene.toml': 'exclude = ["*"]' }), [
    'a.lua x',
  ]);
  const cwd = folderWith({ 'a.lua': '', '.luacheckrc': 'exclude_files = { "**" }' });
  assert.deepEqual(ravic(['check'], { cwd }), {
    status: 0,
    stdout: 'Read .luacheckrc.\nChecked 1 file: no errors.\n',
    stderr: '',
  });
});
