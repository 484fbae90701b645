import assert from 'node:assert/strict';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderWith, ravic } from '../support/command.ts';

const BEFORE = '#!/usr/bin/env ravic\r\nlocal spare = 1\r\nlocal kept = print("é")\r\n';
const AFTER = BEFORE.replace('local spare = 1\r\n', '');
const FORMS: Record<string, (text: string) => Buffer> = {
  'latin1.lua': (text) => Buffer.from(text, 'latin1'),
  'mark.lua': (text) => Buffer.from(`\ufeff${text}`),
  'little.lua': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big.lua': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'unloadable.lua': () => Buffer.from(`${BEFORE}break`),
};

test('--fix keeps the form of each file, and leaves one that does not load', () => {
  const cwd = folderWith(
    Object.fromEntries(Object.entries(FORMS).map(([name, save]) => [name, save(BEFORE)])),
  );
  assert.match(ravic(['check', '--fix'], { cwd }).stdout, /Applied 4 fixes/);
  for (const name of readdirSync(cwd))
    assert.deepEqual(readFileSync(join(cwd, name)), FORMS[name](AFTER), name);
});

test('--fix keeps permissions and links', { skip: process.platform === 'win32' }, () => {
  const cwd = folderWith({ 'a.lua': BEFORE });
  chmodSync(join(cwd, 'a.lua'), 0o775);
  symlinkSync('a.lua', join(cwd, 'link.lua'));
  ravic(['check', '--fix', 'link.lua'], { cwd });
  assert.equal(readFileSync(join(cwd, 'a.lua'), 'utf8'), AFTER);
  assert.equal(statSync(join(cwd, 'a.lua')).mode & 0o777, 0o775);
  assert.ok(lstatSync(join(cwd, 'link.lua')).isSymbolicLink());
});
