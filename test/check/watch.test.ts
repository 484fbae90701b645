import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { ENTRY_POINT, folderWith } from '../support/command.ts';

test('--watch follows edits, new folders, removals and settings', { timeout: 30_000 }, async (context) => {
  const cwd = folderWith({ 'a.lua': 'print(1)' });
  const child = spawn(process.execPath, [ENTRY_POINT, 'check', '--watch'], { cwd });
  context.after(() => child.kill());
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function reports(summary: string) {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.startsWith(`Checked ${summary}`)) return;
    }
    assert.fail(`it ended before: ${summary}`);
  }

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
