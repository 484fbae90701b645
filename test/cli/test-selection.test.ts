import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readTestOptions } from '../../src/cli/test/options.ts';
import { filesOfShard, shuffledFiles } from '../../src/cli/test/test-files.ts';
import { folderWith, ravic, success } from '../support/command.ts';
import { runSuite } from '../support/test-suites.ts';

const PASSES = 'it("passes", function() end)';
const optionsOf = (name: string, value: string) =>
  readTestOptions({ options: [{ name, value }], operands: [], words: [] });

test('a search finds test files by name, and a file that is named runs whatever its name', () => {
  const wanted = ['a_spec.lua', 'deep/b_test.ravi', 'deep/test_c.lua', 'named.lua'];
  const others = [
    'latest_news.lua',
    'a_spec.txt',
    '.git/a_spec.lua',
    'node_modules/a_spec.lua',
    'lua_modules/a_spec.lua',
  ];
  const cwd = folderWith(Object.fromEntries([...wanted, ...others].map((name) => [name, PASSES])));
  assert.deepEqual(
    ravic(['test', '--list', '.', './named.lua', 'a_spec.lua'], { cwd }),
    success(wanted.map((name) => `${name}:1: passes\n`).join('')),
  );
});

test('filters and tags narrow a run, and one that leaves nothing fails', () => {
  const names = ['red #a', 'red #b', 'red #a #c', 'red', 'blue #a'];
  const cwd = folderWith({ 'a_spec.lua': names.map((name) => `it("${name}", function() end)`).join('\n') });
  const { lines } = runSuite(cwd, '--filter=^r', '--tags=a,#b', '--exclude-tags=c');
  assert.deepEqual(lines, ['a_spec.lua: red #a: passed', 'a_spec.lua: red #b: passed']);
  const { status, stderr } = runSuite(cwd, '--filter=green');
  assert.deepEqual([status, stderr], [1, 'ravic: no test matches the filters and tags\n']);
});

test('wrong values are refused', () => {
  const wrong = {
    '--shard': ['0/2', '3/2', '2', '1/x'],
    '--seed': ['-1', '1.5', '2147483648'],
    '--timeout': ['soon', '-1', ''],
    '--jobs': ['0', '1e3'],
    '--tags': ['', 'a,,b'],
    '--output': ['', 'a_spec.lua'],
  };
  for (const [name, values] of Object.entries(wrong)) {
    for (const value of values)
      assert.throws(() => optionsOf(name, value), { message: new RegExp(`^option '${name}' `) });
  }
  assert.equal(optionsOf('--timeout', '0').settings.timeoutMs, Infinity);
  assert.equal(optionsOf('--timeout', '.5').settings.timeoutMs, 500);
  assert.deepEqual(ravic(['test', 'gone'], { cwd: folderWith() }), {
    status: 2,
    stdout: '',
    stderr: 'ravic: cannot open gone: no such file or directory\n',
  });
});

test('shards are disjoint and complete, in whatever order the files come', () => {
  const shards = [1, 2, 3].map((index) => filesOfShard([...'dbeac'], { index, count: 3 }).join(''));
  assert.deepEqual(shards, ['da', 'be', 'c']);
});

test('an empty shard passes, unless the whole suite is empty', () => {
  assert.equal(runSuite(folderWith({ 'a_spec.lua': PASSES }), '--shard=2/2').status, 0);
  const { status, stderr } = runSuite(folderWith(), '--shard=2/2');
  assert.deepEqual(
    [status, stderr],
    [1, "ravic: found no .lua or .ravi file named *_spec, *_test or test_* in '.'\n"],
  );
});

test('a seed fixes the order of files, and that of any subset', () => {
  const files = [...'abc'];
  const orders = new Set(Array.from({ length: 60 }, (_, seed) => shuffledFiles(files, seed).join('')));
  assert.equal(orders.size, 6);
  assert.deepEqual(
    shuffledFiles(['c', 'a'], 7),
    shuffledFiles(files, 7).filter((file) => file !== 'b'),
  );
});

test('--failed reruns what failed, and its record comes and goes unseen by git', () => {
  const spec = (name: string, body: string) => `${PASSES}\nit("${name}", function() ${body} end)`;
  const cwd = folderWith({
    'a_spec.lua': spec('breaks', 'error()'),
    'b_spec.lua': PASSES,
    '.ravic-cache/failed-tests.json': '{"version": 1, "fail',
  });
  assert.equal(
    runSuite(cwd, '--failed').stderr,
    'ravic: no failure of these files is on record, so all their tests run\n',
  );
  assert.equal(readFileSync(join(cwd, '.ravic-cache/.gitignore'), 'utf8'), '*\n');
  assert.equal(runSuite(cwd, '--filter=passes').status, 0);
  assert.deepEqual(runSuite(cwd, '--failed', '--filter=passes').lines, []);
  writeFileSync(
    join(cwd, 'a_spec.lua'),
    `${spec('breaks', 'error()')} it.only("has the focus", function() end)`,
  );
  assert.equal(runSuite(cwd).status, 0);
  writeFileSync(join(cwd, 'a_spec.lua'), spec('breaks', 'error()'));
  assert.deepEqual(runSuite(cwd, '--failed').lines, ['a_spec.lua: breaks: error']);

  writeFileSync(join(cwd, 'a_spec.lua'), spec('is renamed', ''));
  assert.deepEqual(runSuite(cwd, '--failed').lines, [
    'a_spec.lua: passes: passed',
    'a_spec.lua: is renamed: passed',
  ]);
  assert.equal(existsSync(join(cwd, '.ravic-cache')), false);
});

test('a file without tests is named', () => {
  const { status, stderr } = runSuite(folderWith({ 'a_spec.lua': PASSES, 'b_spec.lua': 'local TestB = {}' }));
  assert.deepEqual([status, stderr], [0, 'ravic: b_spec.lua holds no tests\n']);
});

test('a record that cannot be written stops nothing', () => {
  const cwd = folderWith({ 'a_spec.lua': 'error()', '.ravic-cache': '' });
  const { status, stderr } = runSuite(cwd);
  assert.deepEqual([status, stderr, readdirSync(cwd)], [1, '', ['.ravic-cache', 'a_spec.lua']]);
});

test('.busted says what runs', () => {
  const cwd = folderWith({
    '.busted': `print("noise")
      return {
        _all = { lpath = "lib/?.lua", ROOT = { "other" }, ["exclude-tags"] = "slow", ["filter-out"] = "^broke" },
        default = { ROOT = { "checks" }, pattern = "^check", ["exclude-pattern"] = "old", helper = "checks/helper.lua" },
      }`,
    'lib/answer.lua': 'return 42',
    'checks/helper.lua': 'ANSWER = require("answer")',
    'checks/check_a.lua':
      'it("knows", function() assert(ANSWER == 42) end) it("waits #slow", error) it("broken", error)',
    'checks/check_old.lua': PASSES,
    'checks/b_spec.lua': PASSES,
  });
  assert.deepEqual(runSuite(cwd).lines, ['checks/check_a.lua: knows: passed']);

  writeFileSync(join(cwd, '.busted'), 'return { default = { ROOT = 1 } }');
  const { status, stderr } = ravic(['test'], { cwd });
  assert.deepEqual([status, stderr], [2, "ravic: .busted: 'ROOT' must be a string or a list of strings\n"]);
});
