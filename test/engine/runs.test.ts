import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createEngine, LuaError } from '../../src/engine/index.ts';

const WAITS = {
  'a coroutine': 'return coroutine.wrap(function() coroutine.yield(later(1)) end)()',
  'a metamethod': 'return setmetatable({}, {__index = function() return later(1) end}).x',
  'table.sort': 'local t = {3, 1, 2} table.sort(t, function(a, b) return later(a < b) end) return t[1]',
  'string.gsub': 'return tonumber((("1"):gsub(".", later)))',
  require: 'return (require "slow")',
  'a defer block': 'local x do defer x = later(1) end end return x',
  'a hot loop': 'local n = 0 for i = 1, 1000 do n = n + later(1) end return n // 1000',
};

function engine(jit = 'auto') {
  const lua = createEngine({ jit, modules: async () => 'return later(1)' });
  lua.globals.set('later', async (value) => value);
  lua.globals.set('never', () => new Promise(() => {}));
  lua.globals.set('call', (callback) => callback());
  return lua;
}

for (const jit of ['off', 'auto', 'eager']) {
  for (const [name, source] of Object.entries(WAITS)) {
    test(`a promise is awaited in ${name} (jit ${jit})`, async () => {
      assert.deepEqual(await engine(jit).runAsync(source), [1]);
      assert.throws(() => engine(jit).run(source), /only runAsync and callAsync can wait/);
    });
  }
}

test('several runs wait at once', async () => {
  const lua = engine();
  const source = 'local n = 0 for i = 1, ... do n = n + later(i) end return n';
  const results = await Promise.all([3, 1, 2].map((count) => lua.runAsync(source, { args: [count] })));
  assert.deepEqual(results, [[6], [1], [3]]);
});

test('a signal stops a run, whatever pcall does', async () => {
  const lua = engine();
  for (const wait of ['never', 'later', 'stop']) {
    const controller = new AbortController();
    const reason = new RangeError('enough');
    lua.globals.set('stop', () => controller.abort(reason));
    setTimeout(() => controller.abort(reason), 5);
    const run = lua.runAsync(`while true do pcall(${wait}) end`, { signal: controller.signal });
    await assert.rejects(run, (error) => error === reason);
    assert.deepEqual(lua.run('return 1'), [1]);
  }
});

test('a host error keeps its message and becomes the cause', async () => {
  const lua = engine();
  const cause = new RangeError('naïve');
  lua.globals.set('fail', () => {
    throw cause;
  });
  lua.globals.set('reject', () => Promise.reject(cause));
  const expected = { name: 'LuaError', message: 'job:1: naïve', cause, traceback: /job:1: in main chunk/ };
  assert.throws(() => lua.run('fail()', { name: 'job' }), expected);
  await assert.rejects(lua.runAsync('reject()', { name: 'job' }), expected);
  assert.deepEqual(lua.run('return pcall(fail)'), [false, 'naïve']);
});

test('a Lua error keeps its value, also through a host function', () => {
  const lua = engine();
  assert.throws(() => lua.run('error({code = 4})'), { value: { code: 4 } });
  assert.throws(() => lua.run('x ='), LuaError);
  assert.deepEqual(lua.run('local e = {} return select(2, pcall(call, function() error(e) end)) == e'), [
    true,
  ]);
  assert.throws(() => lua.run('local function f() call(f) end f()'), /stack overflow/);
});

test('closing runs finalizers and stops waiting runs', async () => {
  const lua = engine();
  let isFinalized = false;
  lua.run('kept = setmetatable({}, {__gc = ...})', { args: [() => (isFinalized = true)] });
  const waiting = lua.runAsync('never()');
  lua.close();
  await assert.rejects(waiting, /closed/);
  assert.ok(isFinalized);
  assert.throws(() => lua.run(''), /closed/);
});

test('bytecode can be listed', () => {
  const lua = engine();
  assert.match(lua.listBytecode(lua.load('return 1')), /return/i);
});
