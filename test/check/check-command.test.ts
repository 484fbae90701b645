import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { after, mock, test } from 'node:test';
import { decodeText } from '../../runtime/values/bytes.ts';
import { checkCommand } from '../../src/cli/check.ts';

const scratch = mkdtempSync(join(tmpdir(), 'ravic-check-'));
after(() => rmSync(scratch, { recursive: true }));

function project(files: Record<string, string | Buffer>): string {
  const root = mkdtempSync(join(scratch, 'project-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

function check(root: string, ...paths: string[]): { status: number; output: string; problems: string } {
  const spies = [process.stdout, process.stderr].map((stream) => mock.method(stream, 'write', () => true));
  try {
    const status = checkCommand(paths.map((path) => join(root, path)));
    const [output, problems] = spies.map((spy) =>
      decodeText(spy.mock.calls.map((call) => call.arguments[0]).join('')).replaceAll(root + sep, ''),
    );
    return { status, output, problems };
  } finally {
    for (const spy of spies) spy.mock.restore();
  }
}

function locations(output: string): string[] {
  return output.replaceAll(sep, '/').match(/^\S+:\d+:\d+(?=: error)/gm) ?? [];
}

test('clean files exit with 0', () => {
  const root = project({ 'a.lua': 'print(1)', 'b.ravi': 'local n: integer = 1' });
  assert.deepEqual(check(root, '.'), { status: 0, output: 'Checked 2 files: no errors.\n', problems: '' });
});

test('an error has its place, its code, a frame, notes and help', () => {
  const root = project({ 'shop.ravi': 'local count: integer = 0\n\nif open then\n  count = "three"\nend\n' });
  const { status, output } = check(root, 'shop.ravi');
  assert.equal(status, 1);
  assert.deepEqual(output.split('\n'), [
    "shop.ravi:4:11: error[type-mismatch]: expected integer for variable 'count', found string",
    ' 1 | local count: integer = 0',
    '   |              ------- declared as integer here',
    '   :',
    ' 4 |   count = "three"',
    '   |           ^^^^^^^',
    "   = help: an annotation never converts a string; use 'tonumber'",
    '',
    'Checked 1 file: 1 error.',
    '',
  ]);
});

test('syntax and type errors of one file are all reported', () => {
  const root = project({ 'a.ravi': 'local n: integer = {}\nx = = 1\nlocal s: string = 1\n' });
  assert.deepEqual(locations(check(root, 'a.ravi').output), ['a.ravi:1:20', 'a.ravi:2:5', 'a.ravi:3:19']);
});

test('a folder is searched in order, each file once, without hidden entries and packages', () => {
  const names = ['z.lua', 'lib/b.ravi', 'lib/a.lua', 'notes.txt', '.cache/c.lua', 'node_modules/d.lua'];
  const root = project(Object.fromEntries(names.map((name) => [name, ')'])));
  symlinkSync(root, join(root, 'lib/loop'), 'junction');
  assert.deepEqual(locations(check(root, '.', 'z.lua').output), [
    'lib/a.lua:1:1',
    'lib/b.ravi:1:1',
    'z.lua:1:1',
  ]);
  assert.deepEqual(locations(check(root, 'notes.txt').output), ['notes.txt:1:1']);
});

test('columns count characters, and carets allow for tabs and wide characters', () => {
  const { output } = check(project({ 'a.lua': '\tx = "é日" )' }), 'a.lua');
  assert.deepEqual(locations(output), ['a.lua:1:11']);
  assert.ok(output.includes(` 1 |     x = "é日" )\n   | ${' '.repeat(14)}^\n`), output);
});

test('a byte-order mark, a # line, CRLF and Latin-1 keep their positions', () => {
  const root = project({
    'a.lua': '\ufeff#!/usr/bin/env ravic\r\nx = 1\r\ny = )\r\n',
    'b.lua': Buffer.from('x = "\xe9" )', 'latin1'),
  });
  assert.deepEqual(locations(check(root, '.').output), ['a.lua:3:5', 'b.lua:1:9']);
});

test('a frame shows only part of a long line, and no control characters', () => {
  const { output } = check(
    project({ 'a.lua': `${'x=1 '.repeat(5000)}y="\x1b[2J" ) ${'x=1 '.repeat(5000)}` }),
    'a.lua',
  );
  assert.ok(output.length < 600 && !output.includes('\x1b'), output);
});

test('an unreadable path exits with 2, and the others are still checked', () => {
  const { status, output, problems } = check(project({ 'a.lua': ')' }), 'absent.lua', 'a.lua');
  assert.equal(status, 2);
  assert.match(problems, /cannot open absent\.lua/);
  assert.deepEqual(locations(output), ['a.lua:1:1']);
});

test('finding no file exits with 2', () => {
  const { status, problems } = check(project({ 'docs/notes.txt': '' }), 'docs');
  assert.equal(status, 2);
  assert.match(problems, /no \.lua or \.ravi file in docs/);
});
