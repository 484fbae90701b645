/** Every way to load a file reads it as people save it. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ENTRY_POINT, execute, folderWith, ravic, success } from '../support/command.ts';

const TEXT =
  '#!/usr/bin/env ravic\n-- é\nlocal s = [[é\n]]\nprint(debug.getinfo(1).currentline, s:byte(1, -1))\n';
const IN_UTF8 = '5\t195\t169\t10\n';
const utf16 = () => Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le');

const FORMS: [name: string, contents: string | Buffer, output: string][] = [
  ['a byte-order mark', `\ufeff${TEXT}`, IN_UTF8],
  ['CRLF', TEXT.replaceAll('\n', '\r\n'), IN_UTF8],
  ['CR', TEXT.replaceAll('\n', '\r'), IN_UTF8],
  ['no final newline', TEXT.trimEnd(), IN_UTF8],
  ['UTF-16LE', utf16(), IN_UTF8],
  ['UTF-16BE', utf16().swap16(), IN_UTF8],
  ['Latin-1', Buffer.from(TEXT, 'latin1'), '5\t233\t10\n'],
];
const PATH = 'dossier été/mon script.lua';

for (const [name, contents, output] of FORMS) {
  test(name, { skip: process.platform === 'win32' }, () => {
    const cwd = folderWith({ [PATH]: contents });
    const loaders = ['-e', `dofile "${PATH}"`, '-l', 'dossier été.mon script', PATH];
    assert.deepEqual(ravic(loaders, { cwd }), success(output.repeat(3)));
    const piped = ['-c', 'cat "$2" | "$0" "$1"', process.execPath, ENTRY_POINT, PATH];
    assert.deepEqual(execute('sh', piped, { cwd }), success(output));
    assert.deepEqual(ravic(['check', '.'], { cwd }), success('Checked 1 file: no errors.\n'));
  });
}
