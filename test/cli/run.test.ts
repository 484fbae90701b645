import assert from 'node:assert/strict';
import { test } from 'node:test';
import { JIT_MODES } from '../../src/cli/command-table.ts';
import { ENTRY_POINT, execute, folderWith, ravic, success } from '../support/command.ts';

const cwd = folderWith({
  'arguments.lua': 'print(arg[-1], arg[0], #arg, ...)',
  'typed.ravi': 'local half: number = 1\nreturn { value = half / 2 }',
  'plain.lua': 'return "plain"',
  'fails.lua': 'print("before")\nlocal function fail() error("boom") end\nfail()',
  'broken.lua': 'print("not reached")\nlocal x = = 1',
  'dossier été/mon script.lua': '\ufeff#!/usr/bin/env ravic\r\nprint("é", debug.getinfo(1).currentline)',
  '-dash.lua': 'print("dash")',
});
const run = (...args: string[]) => ravic(['run', ...args], { cwd });

for (const mode of JIT_MODES) {
  test(`--jit=${mode} runs a program`, () => {
    const program = 'local sum = 0 for i = 1, 100000 do sum = sum + i end print(sum)';
    assert.deepEqual(run(`--jit=${mode}`, '-e', program), success('5000050000\n'));
  });
}

test('only --jit=eager compiles a function at its first call', () => {
  const program = 'local function f() end f() print(ravi.iscompiled(f))';
  const answers = JIT_MODES.map((mode) => run('--jit', mode, '-e', program).stdout);
  assert.deepEqual(answers, ['false\n', 'false\n', 'true\n']);
});

test('what follows the file goes to the program, options too', () => {
  assert.deepEqual(
    run('--jit=off', 'arguments.lua', 'é', '--help', ''),
    success('--jit=off\targuments.lua\t3\té\t--help\t\n'),
  );
});

test('without a file, arg holds the command line', () => {
  assert.deepEqual(run('-e', 'print(arg[0], arg[1], #arg)'), success(`${ENTRY_POINT}\t-e\t2\n`));
});

test('-e and -l run in order, before the file', () => {
  const result = run(
    '-e',
    'print(typed)',
    '-ltyped',
    '-l',
    'plain',
    '-e',
    'print(typed.value, plain)',
    '--',
    '-dash.lua',
  );
  assert.deepEqual(result, success('nil\n0.5\tplain\ndash\n'));
});

test('- reads the program from standard input', () => {
  assert.deepEqual(ravic(['run', '-', 'one'], { input: 'print(arg[0], ...)' }), success('-\tone\n'));
});

test('a program reads standard input', () => {
  assert.deepEqual(ravic(['run', '-e', 'print(io.read("n") + 1)'], { input: '41\n' }), success('42\n'));
});

test('a byte-order mark, a shebang line, CRLF and an accented path change nothing', () => {
  assert.deepEqual(run('dossier été/mon script.lua'), success('é\t2\n'));
});

test('an uncaught error prints its message and a Lua traceback', () => {
  const { status, stdout, stderr } = run('fails.lua');
  assert.deepEqual({ status, stdout }, { status: 1, stdout: 'before\n' });
  assert.match(stderr, /^ravic: fails\.lua:2: boom\nstack traceback:\n/);
  assert.match(stderr, /\tfails\.lua:2: in local 'fail'\n\tfails\.lua:3: in main chunk\n/);
});

test('an error object is shown by its __tostring, or else by its type', () => {
  const described = run('-e', 'error(setmetatable({}, { __tostring = function() return "custom" end }))');
  assert.match(described.stderr, /^ravic: custom\n/);
  assert.match(run('-e', 'error({})').stderr, /^ravic: \(error object is a table value\)\n/);
});

test('a syntax error stops the file before it starts', () => {
  const stderr = "ravic: broken.lua:2: unexpected symbol near '='\n";
  assert.deepEqual(run('broken.lua'), { status: 1, stdout: '', stderr });
});

test('a failing -l stops what follows', () => {
  const { status, stdout, stderr } = run('-l', 'absent', '-e', 'print("not reached")');
  assert.deepEqual({ status, stdout }, { status: 1, stdout: '' });
  assert.match(stderr, /^ravic: module 'absent' not found/);
});

test('endless recursion is a Lua error with a short traceback', () => {
  const { status, stderr } = run('-e', 'local function f() return 1 + f() end f()');
  assert.equal(status, 1);
  assert.match(stderr, /^ravic: \(command line\):1: stack overflow/);
  assert.ok(stderr.split('\n').length < 30, stderr);
});

test('a file that cannot be read is named, with the reason', () => {
  const stderr = 'ravic: cannot open absent.lua: no such file or directory\n';
  assert.deepEqual(run('absent.lua'), { status: 2, stdout: '', stderr });
  assert.match(run('dossier été').stderr, /^ravic: cannot open dossier été: .*directory\n$/);
});

test('os.exit sets the status, and output is not lost', () => {
  assert.deepEqual(run('-e', 'io.write("kept") pcall(os.exit, 3)'), {
    status: 3,
    stdout: 'kept',
    stderr: '',
  });
});

test('finalizers run at the end, unless os.exit is told not to close', () => {
  const guard = 'guard = setmetatable({}, { __gc = function() print("finalized") end })';
  assert.deepEqual(run('-e', guard), success('finalized\n'));
  assert.deepEqual(run('-e', guard, '-e', 'os.exit(true, true)'), success('finalized\n'));
  assert.deepEqual(run('-e', guard, '-e', 'os.exit(true)'), success(''));
});

test('output comes before the error that follows it', { skip: process.platform === 'win32' }, () => {
  const { stdout } = execute('sh', ['-c', '"$0" "$1" run fails.lua 2>&1', process.execPath, ENTRY_POINT], {
    cwd,
  });
  assert.match(stdout, /^before\nravic: fails\.lua:2: boom\n/);
});
