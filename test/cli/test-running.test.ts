import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test, type TestContext } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { ENTRY_POINT, folderWith, ravic } from '../support/command.ts';
import { runSuite } from '../support/test-suites.ts';

const POSIX = { skip: process.platform === 'win32', timeout: 30_000 };

const WANDERING_SUITE = {
  'inner/here.txt': 'inner',
  'a_spec.lua': `local lfs = require("lfs")
    it("moves", function()
      assert(not lfs.chdir("missing") and not lfs.chdir("inner/here.txt"))
      assert(lfs.chdir("inner") and lfs.currentdir():find("/inner$"))
      assert(io.open("here.txt"):read() == "inner" and lfs.attributes("../a_spec.lua"))
      assert(io.popen("cat here.txt"):read() == "inner")
      os.execute("cat here.txt")
    end)`,
  'b_spec.lua': `it("starts afresh", function() assert(io.open("inner/here.txt")) end)
    it("recurses", function()
      local function depth(n) return n == 0 and 0 or 1 + depth(n - 1) end
      assert(depth(20000) == 20000)
    end)`,
  'c_spec.lua': 'it("fails", function() assert(false) end) it("follows", function() end)',
  'd_spec.lua': 'it("is last", function() end)',
};

for (const jobs of ['--jobs=1', '--jobs=2']) {
  test(`with ${jobs}, a file has its own working folder, and --bail stops at the same test`, POSIX, () => {
    const { status, lines, files, report } = runSuite(folderWith(WANDERING_SUITE), jobs, '--bail');
    assert.deepEqual(lines, [
      'a_spec.lua: moves: passed',
      'b_spec.lua: starts afresh: passed',
      'b_spec.lua: recurses: passed',
      'c_spec.lua: fails: failed',
    ]);
    assert.deepEqual([status, files[0].tests[0].output, report.filesNotRun], [1, 'inner', 1]);
  });
}

test('--timeout ends a command too', POSIX, () => {
  const cwd = folderWith({ 'a_spec.lua': 'it("waits", function() os.execute("exec sleep 60") end)' });
  assert.equal(
    runSuite(cwd, '--timeout=0.2').files[0].tests[0].problems[0].message,
    'timed out after 200 ms',
  );
});

test('a worker that runs out of memory fails only its file', () => {
  const grows = 'local list = {} while true do list[#list + 1] = {} end';
  const cwd = folderWith({
    'a_spec.lua': grows,
    'b_spec.lua': grows,
    'c_spec.lua': 'it("passes", function() end)',
  });
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=24' };
  const { status, stdout } = ravic(['test', '--jobs=2'], { cwd, env });
  assert.equal(status, 1);
  assert.match(stdout, /not enough memory\n[^]*^1 passed, 2 errors in 3 files/m);
});

function start(context: TestContext, cwd: string, ...args: string[]) {
  const child = spawn(process.execPath, [ENTRY_POINT, 'test', ...args], { cwd });
  context.after(() => child.kill());
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function nextLike(pattern: RegExp): Promise<string> {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (pattern.test(line.value)) return line.value;
    }
    assert.fail(`it ended before ${pattern}`);
  }
  return { child, nextLike };
}

test('Ctrl-C ends an endless loop', POSIX, async (context) => {
  const cwd = folderWith({ 'a_spec.lua': 'it("passes", function() end)', 'b_spec.lua': 'while true do end' });
  const { child, nextLike } = start(context, cwd, '--timeout=0');
  await nextLike(/passes/);
  child.kill('SIGINT');
  assert.deepEqual(await once(child, 'exit'), [null, 'SIGINT']);
});

test('--watch follows modules and new folders', { timeout: 30_000 }, async (context) => {
  const cwd = folderWith({
    'lib/answer.lua': 'return 41',
    'spec/a_spec.lua': 'it("knows", function() assert(require("lib.answer") == 42) end)',
  });
  const { nextLike } = start(context, cwd, '--watch', 'spec');
  await nextLike(/^1 failed in 1 file/);
  writeFileSync(join(cwd, 'lib/answer.lua'), 'return 42');
  await nextLike(/^1 passed in 1 file/);
  mkdirSync(join(cwd, 'spec/more'));
  writeFileSync(join(cwd, 'spec/more/b_spec.lua'), 'it("is new", function() end)');
  await nextLike(/^2 passed in 2 files/);
});

test('--watch does not run again for what the tests write', { timeout: 30_000 }, async (context) => {
  const cwd = folderWith({
    'a_spec.lua': `it("writes", function()
      io.open("runs.lua", "a"):write(";"):close()
      print("run " .. #io.open("runs.lua"):read("a") .. " of " .. require("name"))
    end)`,
    'name.lua': 'return "first"',
  });
  const { nextLike } = start(context, cwd, '--watch');
  await nextLike(/run 1 of first/);
  await setTimeout(400);
  writeFileSync(join(cwd, 'name.lua'), 'return "second"');
  assert.match(await nextLike(/run \d/), /run 2 of second/);
});

test('what a test writes to /dev/stdout stays with it', POSIX, () => {
  const cwd = folderWith({
    'a_spec.lua': 'it("writes", function() io.open("/dev/stdout", "w"):write("raw"):close() end)',
  });
  assert.equal(runSuite(cwd).files[0].tests[0].output, 'raw');
});

test(
  'a report is refused where it cannot go',
  { skip: process.platform !== 'linux', timeout: 30_000 },
  () => {
    const cwd = folderWith({ 'a_spec.lua': 'it("passes", function() end)' });
    assert.match(ravic(['test', '--output=/proc/missing/a.xml'], { cwd }).stderr, /^ravic: cannot write /);
    assert.match(
      ravic(['test', '--coverage', '--output=coverage/index.html'], { cwd }).stderr,
      /is a report of coverage/,
    );
  },
);
