/** Buffered output is never lost or reordered. */
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ENTRY_POINT, execute, folderWith, success } from '../support/command.ts';

/** In the script, `lua` runs the program. */
function shell(script: string, program: string) {
  const prelude = 'node=$0 entry=$1 program=$2; lua() { "$node" "$entry" -e "$program"; }';
  return execute('sh', ['-c', `${prelude}; ${script}`, process.execPath, ENTRY_POINT, program], {
    cwd: folderWith(),
  });
}

describe('output', { skip: process.platform === 'win32' }, () => {
  for (const [ending, last] of [
    ['', '50000'],
    ['os.exit(3)', '50000'],
    ['error("last", 0)', 'ravic: last'],
  ]) {
    test(`a slow pipe gets everything before '${ending}'`, () => {
      const { stdout } = shell(
        'lua 2>&1 | { sleep 0.4; cat; }',
        `for i = 1, 50000 do print(i) end ${ending}`,
      );
      const lines = stdout.split('\nstack traceback')[0].trimEnd().split('\n');
      assert.ok(lines.slice(0, 50000).every((line, index) => line === String(index + 1)));
      assert.equal(lines.at(-1), last);
    });
  }

  test('both streams and other commands keep their order', () => {
    const program = 'io.write(1) io.stderr:write(2) io.write(3) os.execute("printf 4") io.write(5)';
    assert.deepEqual(shell('lua 2>&1', program), success('12345'));
  });

  test('a closed pipe ends the program quietly, and its files are complete', () => {
    const program = 'log = io.open("log", "w") log:write("kept") while true do pcall(print, "y") end';
    const { stdout, stderr } = shell('{ lua; echo $? >status; } | head -1; cat status log', program);
    assert.deepEqual({ stdout, stderr }, { stdout: 'y\n141\nkept', stderr: '' });
  });

  test('an interrupt loses nothing, and finalizers run', () => {
    const program = `
      guard = setmetatable({}, { __gc = function() io.write("finalized") end })
      local signaller = io.popen("read line; kill -INT $PPID", "w")
      io.write("held ")
      signaller:write("\\n"):flush()
      while true do end`;
    assert.deepEqual(shell('lua', program), {
      status: 1,
      stdout: 'held finalized',
      stderr: 'ravic: interrupted!\n',
    });
  });
});
