import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { createEngine } from '../../src/engine/index.ts';
import { nodeSystem } from '../../src/engine/node.ts';

const RELOAD = 'return load(string.dump(function() end), "f", "b")';

test('a new engine reaches nothing', () => {
  const lua = createEngine();
  const absent =
    'debug package.loaded.debug dofile loadfile io.open io.popen io.stdin os.execute os.exit os.remove os.getenv("PATH")';
  for (const name of absent.split(' ')) assert.deepEqual(lua.run(`return ${name}`), [undefined], name);
  for (const source of ['require "lfs"', 'require "debug"', 'io.lines("package.json")', 'io.read()'])
    assert.throws(() => lua.run(source), { name: 'LuaError' });
  assert.throws(() => lua.run('return (...).getTime', { args: [new Date()] }), /attempt to index/);
});

test('binary chunks and the debug library need a grant', () => {
  assert.match(createEngine().run(RELOAD)[1], /attempt to load a binary chunk/);
  const lua = createEngine({ allow: { binaryChunks: true, debug: true } });
  assert.equal(typeof lua.run(RELOAD)[0], 'function');
  assert.deepEqual(lua.run('return debug.getinfo(1).currentline'), [1]);
});

test('files can be granted alone', (context) => {
  const folder = mkdtempSync(join(tmpdir(), 'ravic-'));
  context.after(() => rmSync(folder, { recursive: true }));
  const args = [join(folder, 'chunk')];
  const lua = createEngine({ allow: { system: nodeSystem({ files: true }) } });
  lua.run('io.open(..., "w"):write(string.dump(function() end))', { args });
  assert.equal(readFileSync(args[0])[0], 0x1b);
  for (const source of ['dofile(...)', 'assert(loadfile(...))', 'package.path = ... require "x"'])
    assert.throws(() => lua.run(source, { args }), /binary chunk/);
  assert.deepEqual(lua.run('return os.execute, os.getenv("PATH")'), [undefined, undefined]);
});

test('modules come from the resolver', () => {
  const sources = new Map([
    ['text', 'return ...'],
    ['host', { exports: { n: 1 } }],
    ['broken', 'x ='],
  ]);
  const lua = createEngine({ modules: (name) => sources.get(name) });
  assert.deepEqual(lua.run('return require "text", require("host").n'), ['text', 1]);
  assert.throws(() => lua.run('require "other"'), /module 'other' not found/);
  assert.throws(() => lua.run('require "broken"'), /error loading module 'broken'/);
});

test('output goes to the console in lines', (context) => {
  const { mock } = context.mock.method(console, 'log', () => {});
  createEngine().run('io.write("a") print("b") print() io.write("\\xc3") io.write("\\xa9")');
  assert.deepEqual(
    mock.calls.map((call) => call.arguments),
    [['ab'], [''], ['é']],
  );
});

test('output can be replaced, and the JIT adds none', () => {
  const written = [];
  const lua = createEngine({
    stdout: (text) => written.push(text),
    stderr: (text) => written.push(`!${text}`),
  });
  lua.run(
    'ravi.verbosity(2) local function f() end ravi.compile(f) ravi.dumpasm(f) print(1) io.stderr:write(2)',
  );
  assert.deepEqual(written, ['1\n', '!2']);
});
