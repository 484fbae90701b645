import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { PRESET_NAMES } from '../../../src/check/library/presets.ts';
import { CONFIGURATION_KEYS, OVERRIDE_KEYS } from '../../../src/check/settings/configuration.ts';
import { projectOf } from '../memory-project.ts';
import { repositoryOf } from './fixture.ts';

const read = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const configured = (settings: object, files = {}) =>
  repositoryOf({ 'ravic.json': JSON.stringify(settings), ...files });
const RANGE = { start: 0, end: 0 };

test('a ravic.json of the first release keeps its meaning', () => {
  const { project, sources } = repositoryOf({
    'ravic.json': read('test/check/settings/released-ravic.json'),
    '.luacheckrc': 'globals = {"missing"}',
    '.luarc.json': '{"diagnostics.globals": ["missing"]}',
    'a.lua': 'state = vim.g VERSION = stubbed local spare do local spare end print(missing)',
    'a.gen.lua': '',
    'modules/m.lua': '',
    'plugins/q/main.lua': '',
    'stubs/s.lua': '---@meta\nstubbed = 1',
    'vendor/v.lua': '',
  });
  assert.deepEqual(project.configurationOf('/p/a.lua').problems, []);
  assert.deepEqual(
    project.findingsOf('/p/a.lua')?.map(({ severity, code }) => `${severity} ${code}`),
    ['warning read-only-global', 'warning shadowed-local', 'error undefined-global'],
  );
  assert.deepEqual(sources(), ['a.lua', 'modules/m.lua', 'plugins/q/main.lua', 'stubs/s.lua']);
  assert.deepEqual(
    ['m', 'q', 's'].map((name) => project.resolveModule(name, '/p/a.lua')),
    ['/p/modules/m.lua', '/p/plugins/q/main.lua', '/p/stubs/s.lua'],
  );
});

test('the documented ravic.json is read, in UTF-8 and in UTF-16', () => {
  const [, settings] = /```jsonc\n([^]*?)```/.exec(read('docs/settings.md'))!;
  for (const encoding of ['utf8', 'utf16le'] as const) {
    const bytes = Buffer.from(`\ufeff${settings}`, encoding).toString('latin1');
    const project = projectOf({ '/ravic.json': bytes, '/a.lua': 'state = vim.g print(VERSION, missing)' });
    assert.deepEqual(project.configurationOf('/a.lua').problems, []);
    assert.deepEqual(
      project.findingsOf('/a.lua')?.map(({ severity }) => severity),
      ['error'],
    );
  }
});

test('each malformed ravic.json has one problem', () => {
  const malformed = [
    '{',
    '{"a',
    '/* ',
    '[]',
    '['.repeat(50_000),
    '{"globals": "a"}',
    '{"globals": [1]}',
    '{"version": 2}',
    '{"libraries": ["x"]}',
    '{"severities": {"never-set": 0}}',
    '{"strict": 1}',
    '{"files": []}',
    '{"presets": ["!lua6"]}',
    '{"definesGlobals": true}',
    '{"ignore": ["never-sett"]}',
    '{"ignore": ["type-mismatch"]}',
    '{"ignore": ["never-set/("]}',
    '{"ignore": ["never-set/(a+)+b"]}',
    '{"overrides": {}}',
    '{"overrides": [1]}',
    '{"overrides": [{}]}',
    '{"overrides": [{"files": [], "exclude": []}]}',
    '{"overrides": [{"files": ["*.lua"], "modulePaths": ["a"]}]}',
  ];
  for (const settings of malformed) {
    assert.equal(
      projectOf({ '/ravic.json': settings }).configurationOf('/a.lua').problems.length,
      1,
      settings,
    );
  }
});

test('the schema has every key and preset', () => {
  const { properties } = JSON.parse(read('ravic.schema.json'));
  assert.deepEqual(Object.keys(properties), CONFIGURATION_KEYS);
  assert.deepEqual(Object.keys(properties.overrides.items.properties), OVERRIDE_KEYS);
  assert.deepEqual(properties.presets.items.enum, [
    ...PRESET_NAMES,
    ...PRESET_NAMES.map((name) => `!${name}`),
  ]);
});

test('overrides add, take back and replace, in order', () => {
  const { settingsOf } = configured({
    presets: ['neovim'],
    globals: ['host', 'host.field', 'other'],
    overrides: [
      { files: ['tools/'], presets: ['!neovim', 'lua54'], globals: ['!host'], strict: true },
      {
        files: ['*_spec.lua', '!keep_spec.lua'],
        presets: ['!busted'],
        strict: false,
        definesGlobals: 'anywhere',
      },
    ],
  });
  const summaryOf = (path: string) => {
    const { presets, globals, isStrict, definesGlobals } = settingsOf(path);
    return `${presets} ${[...globals]} ${isStrict} ${definesGlobals}`;
  };
  assert.deepEqual(['a.lua', 'tools/deep/a.lua', 'tools/a_spec.lua', 'keep_spec.lua'].map(summaryOf), [
    'neovim host,host.field,other false nowhere',
    'lua54 other true nowhere',
    'lua54 other false anywhere',
    'busted,neovim host,host.field,other false nowhere',
  ]);
  assert.equal(settingsOf('tools/a.lua'), settingsOf('tools/deep/b.lua'));
});

test('the option for strictness wins over every file', () => {
  const files = { '/ravic.json': '{"overrides": [{"files": ["a.lua"], "strict": false}]}' };
  assert.equal(projectOf(files, { isStrict: true }).folders.settings.settingsOf('/a.lua', '').isStrict, true);
});

test('a dotted name stands beside its root', () => {
  const { globals, readOnlyGlobals } = configured({
    globals: ['ngx.IS_CLI', 'host.state', 'both'],
    readOnlyGlobals: ['table.pack', 'host', 'both'],
  }).settingsOf('a.lua');
  assert.deepEqual([...globals].sort(), ['both', 'host.state', 'ngx', 'ngx.IS_CLI']);
  assert.deepEqual([...readOnlyGlobals].sort(), ['host', 'table', 'table.pack']);
});

test('the last ignore rule that matches decides', () => {
  const ignore = ['unused-variable/^debug_', '11', '!113/^kept$', '*/^any$'];
  const source = 'local debug_a, b, any = 1, 2, 3\nprint(gone, kept)';
  assert.deepEqual(configured({ ignore }, { 'a.lua': source }).reported('a.lua'), ['b', 'kept']);
});

test('a finding follows a former code that is off, unless its own code is configured', () => {
  const finding = { code: 'annotation-mismatch', formerCodes: ['argument-type'], range: RANGE, message: '' };
  const severityUnder = (severities: object) =>
    configured({ severities }).settingsOf('a.lua').severityOf(finding);
  const settings = [
    {},
    { 'argument-type': 'off' },
    { 'argument-type': 'hint' },
    { 'argument-type': 'off', 'annotation-mismatch': 'hint' },
  ];
  assert.deepEqual(settings.map(severityUnder), ['warning', 'off', 'warning', 'hint']);
});

test('an override can give a folder modules and libraries of its own', () => {
  const overrides = [{ files: ['app/'], modulePaths: ['extra'], optionalLibraries: ['gone'] }];
  const { project, settingsOf } = configured({ overrides }, { 'extra/m.lua': '', 'app/a.lua': '' });
  const paths = ['app/a.lua', 'a.lua'];
  assert.deepEqual(
    paths.map((path) => project.resolveModule('m', `/p/${path}`)),
    ['/p/extra/m.lua', undefined],
  );
  assert.deepEqual(
    paths.map((path) => settingsOf(path).hasMissingLibraries),
    [true, false],
  );
});
