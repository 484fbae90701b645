import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test, type TestContext } from 'node:test';
import { ENTRY_POINT, folderWith } from '../support/command.ts';

/** Gives a function that waits for the next summary that starts so. */
function watch(context: TestContext, cwd: string, ...args: string[]) {
  const child = spawn(process.execPath, [ENTRY_POINT, 'check', '--watch', ...args], { cwd });
  context.after(() => child.kill());
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async function reports(summary: string) {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.startsWith(`Checked ${summary}`)) return;
    }
    assert.fail(`it ended before: ${summary}`);
  };
}

test('--watch follows edits, new folders, removals and settings', { timeout: 30_000 }, async (context) => {
  const cwd = folderWith({ 'a.lua': 'print(1)' });
  const reports = watch(context, cwd);
  await reports('1 file: no errors.');
  writeFileSync(join(cwd, 'a.lua'), 'print(host)');
  await reports('1 file: no errors, 1 warning.');
  writeFileSync(join(cwd, 'ravic.json'), '{"globals": ["host"]}');
  await reports('1 file: no errors.');
  for (let time = 0; time < 2; time++) {
    mkdirSync(join(cwd, 'lib'));
    writeFileSync(join(cwd, 'lib/b.lua'), ')');
    await reports('2 files: 1 error.');
    writeFileSync(join(cwd, 'lib/b.lua'), '');
    await reports('2 files: no errors.');
    rmSync(join(cwd, 'lib'), { recursive: true });
    await reports('1 file: no errors.');
  }
});

test("--watch follows other tools' settings, and what they load", { timeout: 30_000 }, async (context) => {
  const cwd = folderWith({ 'a.lua': 'print(one, two, three)', 'own.yml': 'globals: {}', names: 'return {}' });
  const reports = watch(context, cwd);
  const after = (name: string, text: string, summary: string) => {
    writeFileSync(join(cwd, name), text);
    return reports(`1 file: no errors${summary}.`);
  };
  await reports('1 file: no errors, 3 warnings.');
  await after('.luarc.json', '{"diagnostics.globals": ["one"]}', ', 2 warnings');
  await after('selene.toml', 'std = "own+missing"', ', 3 warnings');
  await after('own.yml', 'globals: {two: {any: true}}', ', 2 warnings');
  await after('selene.toml', 'std = "own"', ', 1 warning');
  await after('.luacheckrc', 'globals = dofile("names") std = 1', ', 2 warnings');
  await after('names', 'return {"three"}', ', 1 warning');
});

test('--watch follows the baseline', { timeout: 30_000 }, async (context) => {
  const cwd = folderWith({ 'a.lua': 'print(host)' });
  const reports = watch(context, cwd, '--baseline', 'known.json');
  await reports('1 file: no errors.');
  writeFileSync(join(cwd, 'known.json'), '{"version": 1, "findings": []}');
  await reports('1 file: no errors, 1 warning.');
});
