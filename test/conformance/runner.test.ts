import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ENTRY_POINT, execute, folderWith } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';

const ONE_LUA = { LUA_IMPL_BIN: process.execPath, LUA_IMPL_OPT: `"${ENTRY_POINT}" run -e 'given = 1'` };

function conformance(args, env = {}, state = join(folderWith(), 'state')) {
  const command = ['--import', 'tsx', 'scripts/conformance/main.ts', '--state', state, ...args];
  return execute(process.execPath, command, { cwd: ROOT, env: { ...process.env, LUA_IMPL_BIN: '', ...env } });
}

const fakeLua = (text) => folderWith({ 'testes/all.lua': text });
const fakeRavi = (files) =>
  folderWith({
    'tests/extra/gaussian2.lua': '',
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`tests/language/${name}`, text])),
  });
const namesIn = ({ stdout }) => [...stdout.matchAll(/ok \d+ - (\S+)/g)].map((match) => match[1]);

test("Lua's suite runs in each JIT mode, in copies of its folder", () => {
  const checkout = fakeLua('assert(_U and not io.open("left")) io.open("left", "w") print("final OK")');
  const { status, stdout } = conformance(['--jobs=3', checkout]);
  const points = ['off', 'auto', 'eager'].map((mode, i) => `ok ${i + 1} - lua/all.lua (jit=${mode})\n`);
  assert.equal(stdout, `TAP version 13\n1..3\n${points.join('')}# 3 passed, 0 failed, 0 skipped\n`);
  assert.equal(status, 0);
  assert.deepEqual(readdirSync(join(checkout, 'testes')), ['all.lua']);
});

test('a test fails by an error, by ending early or by running too long', () => {
  const { status, stdout } = conformance([fakeLua(''), fakeRavi({ 'a.lua': 'error("oh")' })], ONE_LUA);
  assert.match(stdout, /not ok 1 .*did not print 'final OK'.*not ok 2 .*exit status 1.*a\.lua:1: oh/s);
  assert.equal(status, 1);
  assert.match(conformance(['--timeout=1', fakeLua('while true do end')], ONE_LUA).stdout, /still running/);
});

test('omitted lines are reported as skips, and the others keep their numbers', () => {
  const text =
    'T = ravi\ncheckmessage() -- FIXME\nassert(given and not T and debug.getinfo(1).currentline == 3)';
  const { status, stdout } = conformance([fakeRavi({ 'ravi_errors.ravi': text })], ONE_LUA);
  assert.match(stdout, /ravi_errors.ravi:1 .* # SKIP .*opcodes\n.*ravi_errors.ravi:2 .* # SKIP .*FIXME/);
  assert.equal(status, 0);
});

test('a failure is remembered until that test passes', () => {
  const checkout = fakeRavi({ 'a.lua': '', 'b.lua': 'error()' });
  const run = (...args) => conformance([...args, checkout], ONE_LUA, join(checkout, 'state'));
  assert.equal(run().status, 1);
  assert.deepEqual(namesIn(run('--select=/a.lua')), ['ravi/language/a.lua']);
  writeFileSync(join(checkout, 'tests/language/b.lua'), '');
  assert.deepEqual(namesIn(run('--failed')), ['ravi/language/b.lua']);
  assert.match(run('--failed').stdout, /^1\.\.0 # SKIP/m);
});

test('the seed repeats a shuffle', () => {
  const checkout = fakeRavi({ 'a.lua': '', 'b.lua': '', 'c.lua': '' });
  const first = conformance(['--shuffle', checkout], ONE_LUA);
  const [, seed] = /--seed (\d+)/.exec(first.stdout);
  assert.equal(conformance(['--seed', seed, '--jobs=2', checkout], ONE_LUA).stdout, first.stdout);
});

test('a wrong call says what is wrong', () => {
  const lua = fakeLua('');
  for (const [args, message, env] of [
    [[], /name a checkout/],
    [[join(lua, 'absent')], /does not exist/],
    [[join(lua, 'testes')], /not the top folder/],
    [['--jobs=0', lua], /--jobs takes a whole number/],
    [['--select=other', lua], /no test has 'other'/],
    [[lua], /LUA_IMPL_BIN/, { LUA_IMPL_BIN: join(lua, 'absent') }],
  ]) {
    const { status, stdout, stderr } = conformance(args, env);
    assert.match(stderr, message);
    assert.deepEqual([status, stdout], [2, '']);
  }
});
