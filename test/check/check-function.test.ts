import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check } from '../../src/check/index.ts';
import { folderWith, ravic } from '../support/command.ts';

const MISTAKES = 'print("é😀", nmae)\nlocal count: integer = "thrée"\nlocal unused\nprint(count)\n';
const codesOf = (...args: Parameters<typeof check>) => check(...args).map(({ code }) => code);

test('it finds what the command finds', () => {
  const cwd = folderWith({ 'main.ravi': MISTAKES });
  const rows = JSON.parse(ravic(['check', '--format=json', 'main.ravi'], { cwd }).stdout);
  const found = check(MISTAKES);
  assert.equal(rows.length, 3);
  assert.deepEqual(
    found,
    rows.map((row, index) => ({ ...found[index], ...row })),
  );
});

test('start and end index the JavaScript string', () => {
  for (const prefix of ['', '\ufeff', '#!/usr/bin/env é\n', '-- \ud800\r\n']) {
    const source = prefix + MISTAKES;
    assert.deepEqual(
      check(source).map(({ start, end }) => source.slice(start, end)),
      ['nmae', '"thrée"', 'unused'],
    );
  }
});

test('a fix mends the source', () => {
  const source = 'print("😀" != "b")';
  const [{ fix }] = check(source);
  assert.equal(source.slice(0, fix.start) + fix.text + source.slice(fix.end), 'print("😀" ~= "b")');
});

test('options declare globals and set severities', () => {
  assert.deepEqual(codesOf('print(host)', { globals: ['host'] }), []);
  assert.deepEqual(codesOf('print(host)', { severities: { [codesOf('print(host)')[0]]: 'off' } }), []);
  assert.deepEqual(codesOf('print(1)', { strict: true }), []);
  assert.throws(() => check('', { strict: 'yes' as never }), /'strict' must be true or false/);
  assert.throws(() => check('', { presets: ['nonsense'] }), TypeError);
});

test('require reaches the given modules', () => {
  const source = 'print(require("lib.shapes").area("wide"))';
  const modules = { 'lib.shapes': 'return { area = function(side: number) return side * side end }' };
  assert.deepEqual(codesOf(source), []);
  assert.equal(codesOf(source, { modules }).length, 1);
});
