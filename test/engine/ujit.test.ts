import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { createEngine, LimitError, LuaError } from '../../src/engine/index.ts';
import { nodeSystem } from '../../src/engine/node.ts';
import { folderWith } from '../support/command.ts';

const NAMES = 'local names = ujit.table.keys(...) table.sort(names) return table.concat(names, " ")';
const LARGE = 'local t = {} for i = 1, 2e4 do t[i] = {} end';
const REFUSAL = /attempt to modify an immutable object/;

const ENDLESS = {
  'a freeze that fails': `${LARGE} t[#t][1] = coroutine.running() local root = {t} while true do pcall(ujit.seal, root) end`,
  getmetrics: `${LARGE} while true do ujit.getmetrics() end`,
  'table.size': 'local t = {} for i = 1, 2e4 do t[-i] = i end while true do ujit.table.size(t) end',
  'dump.bc': `local f = load("local a = 1 local s <const> = '" .. ("x"):rep(1e5) .. "' " .. ("a = a[s] "):rep(1e3))
    while true do ujit.dump.bc(io.stdout, f) end`,
  'dump.bcins': 'local f = load(("x = 1 "):rep(1e3)) while true do ujit.dump.bcins(io.stdout, f, 0) end',
};

function namesIn(lua, table: string) {
  return lua.run(NAMES.replace('...', table))[0];
}

test('a sandbox has nothing that writes files, starts threads, or shows locals or generated code', () => {
  const lua = createEngine();
  assert.equal(namesIn(lua, 'ujit'), 'dump getmetrics immutable seal table usesfenv');
  assert.equal(namesIn(lua, 'ujit.dump'), 'bc bcins');
  assert.throws(() => lua.run('require "ujit.profile"'), /module 'ujit.profile' not found/);
  assert.equal(namesIn(createEngine({ allow: { debug: true } }), 'ujit.dump'), 'bc bcins mcode stack trace');
});

test('with files there are tools but no sampler, and closing the engine finishes their files', () => {
  const path = join(folderWith(), 'lcov.info');
  const lua = createEngine({ allow: { system: nodeSystem({ files: true }) } });
  const profiling = 'local p = ujit.profile return p.available(), p.init(), p.start(1000, "default")';
  assert.deepEqual(lua.run(profiling), [false, false, false]);
  assert.deepEqual(lua.run('return ujit.coverage.start(...)', { args: [path] }), [true]);
  lua.run('return 1', { name: 'rule.lua' });
  lua.close();
  assert.match(readFileSync(path, 'utf8'), /^SF:rule.lua\n.*^DA:1,1$/ms);
});

for (const [name, source] of Object.entries(ENDLESS)) {
  test(`the time limit stops ${name}`, () => {
    const lua = createEngine({ limits: { timeMs: 60 }, stdout: () => {} });
    // V8's watchdog turns a limit that fails into a failed test instead of a hung one.
    const run = () => runInNewContext('run()', { run: () => lua.run(source) }, { timeout: 5000 });
    assert.throws(run, LimitError);
  });
}

test('frozen tables and copies count towards the memory limit', () => {
  for (const step of ['ujit.immutable { list, 1, 2, 3 }', '{ list, ujit.table.shallowcopy(t) }']) {
    const source = `local t, list = { ("x"):rep(200):byte(1, -1) } for i = 1, 1e5 do list = ${step} end`;
    assert.throws(() => createEngine({ limits: { memoryBytes: 1e6 } }).run(source), { limit: 'memory' });
  }
});

test('a handle cannot change a frozen table or array', () => {
  const lua = createEngine();
  lua.run(`t = { 1, x = 1, floats = table.numarray(2, 1), integers = table.intarray(2, 1) } ujit.seal(_G)`);
  const table = lua.globals.handle('t');
  const [floats, integers] = [table.handle('floats'), table.handle('integers')];
  const isRefusal = (error: Error) => error instanceof LuaError && REFUSAL.test(error.message);
  for (const key of ['x', 'new', 1, 2]) assert.throws(() => table.set(key, 5), isRefusal);
  for (const handle of [lua.globals, floats, integers.slice(1, 1)])
    assert.throws(() => handle.set(1, 5), isRefusal);
  floats.numbers().fill(5);
  integers.integers().fill(5n);
  assert.deepEqual([table.length, table.keys(), table.get(1)], [1, [1, 'x', 'floats', 'integers'], 1]);
  assert.deepEqual([...floats.numbers(), ...integers.integers()], [1, 1, 1n, 1n]);
  assert.deepEqual(lua.run('return ujit.immutable { 1, { 2.5 } }'), [[1, [2.5]]]);
});

test('a freeze in a nested run reaches the compiled loop below it', () => {
  const lua = createEngine();
  lua.globals.set('call', (callback) => void callback());
  const source = `a = table.numarray(1, 0)
    local a: number[], step = a, { [1500] = function() ujit.seal(a) end }
    local function idle() end
    for i = 1, 2000 do call(step[i] or idle) a[1] = i end`;
  assert.throws(() => lua.run(source), REFUSAL);
  assert.deepEqual(lua.run('return a[1]'), [1499]);
});

test("usesfenv takes the host's functions and methods for registered C functions", () => {
  class Door {
    open() {}
  }
  const lua = createEngine();
  lua.defineClass(Door, { name: 'Door', methods: ['open'] });
  const source = 'local f, door = ... return ujit.usesfenv(f), ujit.usesfenv(door.open)';
  assert.deepEqual(lua.run(source, { args: [() => {}, new Door()] }), [true, true]);
});
