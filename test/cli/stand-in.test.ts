/** ravic where `lua` is expected. */
import assert from 'node:assert/strict';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { version } from '../../package.json';
import { ENTRY_POINT, execute, folderWith, ravic, success } from '../support/command.ts';

const cwd = folderWith({
  'show.lua': 'print(x, ...)',
  'init.lua': 'x = "from a file"',
  bare: 'print("bare")',
  'again.lua': `os.execute(('"%s" show.lua inner'):format(arg[-1]))`,
  tool: `#!${ENTRY_POINT}\nprint(debug.getinfo(1).currentline, ...)`,
});
const BANNER = `Lua 5.3 (ravic ${version})\n`;
const onUnix = { skip: process.platform === 'win32' };
const lua = (args: string[], input = '', variables = {}) =>
  ravic(args, { cwd, input, env: { ...process.env, ...variables } });

test('a file needs no command', () => {
  assert.deepEqual(lua(['show.lua', '-v']), success('nil\t-v\n'));
  assert.deepEqual(lua(['--jit=off', '-ex=1', '--', 'show.lua']), success('1\n'));
  assert.deepEqual(lua(['bare']), success('bare\n'));
  assert.match(lua(['show']).stderr, /did you mean 'show\.lua'\?/);
});

test('piped input is the program unless there is other work', () => {
  for (const args of [[], ['run'], ['-E'], ['-lstring']])
    assert.deepEqual(lua(args, 'print(1)'), success('1\n'));
  assert.deepEqual(lua(['-v']), success(BANNER));
  assert.deepEqual(lua(['-e', 'x = io.read()', '-'], 'data\nprint(x)'), success('data\n'));
  assert.equal(lua([], 'error()').status, 1);
});

test("the file's arguments come from arg", () => {
  assert.deepEqual(lua(['-e', 'arg[1] = 5', 'show.lua']), success('nil\t5\n'));
  assert.equal(lua(['-e', 'arg = nil', 'show.lua']).stderr, "ravic: 'arg' is not a table\n");
});

test('a program can start its interpreter again', onUnix, () => {
  for (const command of [[], ['run']])
    assert.deepEqual(lua([...command, 'again.lua']), success('nil\tinner\n'));
});

test('a shebang line makes a file a command', onUnix, () => {
  chmodSync(join(cwd, 'tool'), 0o755);
  assert.deepEqual(execute(join(cwd, 'tool'), ['run']), success('2\trun\n'));
});

test('LUA_INIT runs first, unless -E is given', () => {
  assert.deepEqual(lua(['show.lua'], '', { LUA_INIT: '@init.lua' }), success('from a file\n'));
  assert.deepEqual(lua(['show.lua'], '', { LUA_INIT: 'x = 1', LUA_INIT_5_3: 'x = 2' }), success('2\n'));
  assert.match(lua(['show.lua'], '', { LUA_INIT: 'error "no"' }).stderr, /^ravic: LUA_INIT:1: no\n/);
  const args = ['-E', '-e', 'print(x, #package.path > 1)'];
  assert.deepEqual(lua(args, '', { LUA_INIT: 'x = 1', LUA_PATH: '?' }), success('nil\ttrue\n'));
});

test('-i reads entries from a pipe, after the file', () => {
  const input =
    '\ufeff=x\r\nfor i = 1, 2 do\nprint(i) end\n1, nil\nio.read()\ndata\n_PROMPT, _PROMPT2 = "a", 0\ndo\nend';
  assert.deepEqual(
    lua(['-i', 'init.lua'], input),
    success(`${BANNER}> from a file\n> >> 1\n2\n> 1\tnil\n> data\n> a0a\n`),
  );
});

test('the REPL goes on after an error', () => {
  const { status, stdout, stderr } = lua(['-i'], 'error "boom"\nx = = 1\n7\nprint = nil\n8\nif x then');
  assert.equal(status, 0);
  assert.match(stdout, /> 7\n/);
  assert.match(stderr, /^stdin:1: boom\nstack traceback:\n[^]*\nstdin:1: unexpected symbol near '='\n/);
  assert.match(stderr, /\nerror calling 'print' \(.*\)\nstdin:1: 'end' expected near <eof>\n$/);
});

test('lfs is loaded on demand, and gives way to a Lua module', () => {
  const program = 'print(lfs, package.loaded.lfs, next(package.preload), require("lfs")._VERSION)';
  assert.deepEqual(lua(['-e', program]), success('nil\tnil\tnil\tLuaFileSystem 1.8.0\n'));
  const own = folderWith({ 'lfs.lua': 'return "own"' });
  assert.deepEqual(ravic(['-llfs', '-e', 'print(lfs)'], { cwd: own }), success('own\n'));
});
