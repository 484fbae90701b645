import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { JIT_MODES } from '../../src/cli/command-table.ts';
import { ENTRY_POINT, folderWith, ravic } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';

interface ProfileNode {
  id: number;
  callFrame: { functionName: string; url: string };
  hitCount: number;
  children: number[];
}

const SPLIT = join(ROOT, 'test/profile/split.lua');
const ALLOCATING = join(ROOT, 'test/profile/allocating.ravi');
const FILES = ['ravic-profile.cpuprofile', 'ravic-profile.html'];
const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** Each sampled stack, as `outer > inner`, with the node on its top. */
function stacksOf(nodes: ProfileNode[]): [string, ProfileNode][] {
  const paths = new Map([[1, '']]);
  return nodes.map((node) => {
    const path = paths.get(node.id) + node.callFrame.functionName;
    for (const child of node.children) paths.set(child, `${path} > `);
    return [path, node];
  });
}

for (const jit of ['off', 'auto']) {
  test(`a 70/30 split profiles as such, with --jit=${jit}`, () => {
    const cwd = folderWith();
    const { status, stderr } = ravic(['profile', `--jit=${jit}`, '--interval=0.2', SPLIT], { cwd });
    assert.equal(status, 0);
    assert.match(stderr, /split\.lua:4 +heavy +for i = 1, 7 \* n do/);
    assert.equal(stderr.includes('compiled code 0.0%'), jit === 'off');
    const stacks = stacksOf(readJson(cwd, FILES[0]).nodes);
    const hits = (pattern: RegExp) =>
      stacks.reduce((sum, [path, { hitCount }]) => sum + (pattern.test(path) ? hitCount : 0), 0);
    const share = hits(/heavy$/) / hits(/(heavy|light)$/);
    assert.ok(share > 0.5 && share < 0.9, `heavy has ${share}`);

    // A sample may catch a stack as it changes, but a top that drifts would spoil most.
    const routes = 'coroutine.wrapped > generate > |table.sort > compare > |(pcall > )?fail > |index > ';
    const possible = `^\\(root\\) > \\(main chunk\\) > (${routes}|(down > ){6}|(hop > ){0,6})work > heavy$`;
    assert.ok(hits(new RegExp(possible)) > 0.9 * hits(/heavy$/));
    assert.equal(
      stacks.find(([path]) => path.endsWith('heavy'))?.[1].callFrame.url,
      pathToFileURL(SPLIT).href,
    );
  });
}

for (const jit of JIT_MODES) {
  test(`--memory names the lines that allocate, with --jit=${jit}`, () => {
    const cwd = folderWith();
    const { stderr } = ravic(['profile', '--memory', '--top=1', '-o', 'out/', `--jit=${jit}`, ALLOCATING], {
      cwd,
    });
    assert.match(stderr, /Source\n.* MiB .*allocating\.ravi:16 +step +local padding = .*\n\nWrote out\//);
    const lines: { line: number; bytes: number }[] = readJson(cwd, 'out/ravic-profile.json').lines;
    const marked = readFileSync(ALLOCATING, 'utf8')
      .split('\n')
      .flatMap((line, index) => (line.endsWith('-- allocates') ? [index + 1] : []));
    assert.deepEqual(
      new Set(lines.filter(({ bytes }) => bytes > 10_000).map(({ line }) => line)),
      new Set(marked),
    );
  });
}

test("the report follows an error or os.exit, and the status and output are the program's", () => {
  const cwd = folderWith({ 'end.lua': 'print(...) if ... then os.exit(7) end error("broken")' });
  const failed = ravic(['profile', 'end.lua'], { cwd });
  assert.equal(failed.status, 1);
  assert.match(failed.stderr, /^ravic: end.lua:1: broken\n.*sample.*\nWrote ravic-profile.html and /s);
  const exited = ravic(['profile', '-o', 'exit.html', 'end.lua', '--top'], { cwd });
  assert.deepEqual([exited.status, exited.stdout], [7, '--top\n']);
  assert.deepEqual(readdirSync(cwd).sort(), ['end.lua', 'exit.cpuprofile', 'exit.html', ...FILES]);
});

test('the report follows Ctrl-C', { skip: process.platform === 'win32' }, async () => {
  const cwd = folderWith({ 'spin.lua': 'print("ready") io.stdout:flush() while true do end' });
  const child = spawn(process.execPath, [ENTRY_POINT, 'profile', 'spin.lua'], { cwd });
  child.stdout.once('data', () => child.kill('SIGINT'));
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  assert.equal(status, 1);
  assert.match(stderr, /interrupted!\n.*sample.*\nWrote /s);
});

test('a wrong call runs nothing and writes nothing', () => {
  const cwd = folderWith({ 'a.lua': 'print("ran")' });
  for (const [args, problem] of [
    [['--top=0', 'a.lua'], /'--top' must be a whole number from 1/],
    [['--memory', '--interval=2', 'a.lua'], /'--interval' does not go with '--memory'/],
    [['-o', 'a.lua', 'a.lua'], /over the source file/],
    [['missing.lua'], /cannot open missing.lua/],
  ] as const) {
    const { status, stdout, stderr } = ravic(['profile', ...args], { cwd });
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, problem);
  }
  assert.deepEqual(readdirSync(cwd), ['a.lua']);
});

test('a program that cannot start leaves the last profile as it is', () => {
  const cwd = folderWith({ 'broken.lua': 'x = = 1', 'ravic-profile.html': 'earlier' });
  for (const path of ['broken.lua', '.']) {
    assert.match(ravic(['profile', path], { cwd }).stderr, /^ravic: .*\n$/);
    assert.equal(readFileSync(join(cwd, 'ravic-profile.html'), 'utf8'), 'earlier');
  }
});
