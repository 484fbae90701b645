/** In `troubles/`, a comment `-- mended: code` gives the line as it is once the advice has been followed. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderWith, ravic, success } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';
import { compile, exit, HEADER, read } from './logs.ts';

const FOLDER = join(ROOT, 'test/jit-report/troubles');

function adviceOn(edit: (source: string) => string) {
  const names = readdirSync(FOLDER).sort();
  const cwd = folderWith(
    Object.fromEntries(names.map((name) => [name, edit(readFileSync(join(FOLDER, name), 'utf8'))])),
  );
  const program = names.map((name) => `dofile("${name}")`).join(' ');
  assert.deepEqual(ravic(['run', '--jit-log', 'log', '-e', program], { cwd }), success(''));
  const { report, notes } = read(readFileSync(join(cwd, 'log'), 'utf8'));
  assert.deepEqual(notes, []);
  return report.advice.entries.map(({ file, line, text }) => `${file}:${line}: ${text}`);
}

const adviceFrom = (...lines: string[]) =>
  read(HEADER, compile(1), ...lines).report.advice.entries.map(({ trouble }) => trouble);

test('each typical trouble gets its line, its variable and its cure, the costliest first', () => {
  const expected = readFileSync(join(ROOT, 'test/jit-report/advice.txt'), 'utf8');
  assert.deepEqual(
    adviceOn((source) => source),
    expected.trimEnd().split('\n'),
  );
});

test('following the advice removes it', () => {
  assert.deepEqual(
    adviceOn((source) => source.replace(/^.* -- mended: /gm, '')),
    [],
  );
});

test('exits give advice only when there are enough of them', () => {
  assert.deepEqual(adviceFrom(exit(1).repeat(7)), []);
  assert.deepEqual(adviceFrom(exit(1).repeat(8)), ['mixed-numbers']);
  assert.deepEqual(adviceFrom(exit(1, { found: 'table' }).repeat(16)), ['changing-type']);
  assert.deepEqual(adviceFrom(exit(1, { found: 'nil' }).repeat(199)), []);
  assert.deepEqual(adviceFrom(exit(1, { reason: 'callee' }).repeat(200)), ['unsettled']);
  assert.deepEqual(adviceFrom(exit(1, { reason: 'new-path' }).repeat(500)), []);
});
