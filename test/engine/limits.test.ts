import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { createEngine, LimitError } from '../../src/engine/index.ts';

const FOREVER = 'while true do end';

const ENDLESS = {
  'a loop': FOREVER,
  'a typed loop': 'local n: integer = 0 for i = 1, math.maxinteger do n = n + i end',
  'a goto': '::again:: goto again',
  'an iterator': 'for _ in math.abs, 1 do end',
  'tail calls': 'local function f() return f() end f()',
  recursion: 'local function f(n) if n < 2 then return n end return f(n - 1) + f(n - 2) end f(90)',
  backtracking: 'string.find(("a"):rep(60), ("a*"):rep(20) .. "b")',
  'a hot pattern':
    'local p = "a*a*a*a*a*a*a*b" for i = 1, 3000 do ("ab"):find(p) end; ("a"):rep(300):find(p)',
  'a quadratic search': 'string.find(("("):rep(1e6), "%b()")',
  'string.gsub': 'local s = ("a"):rep(1e6) while true do s:gsub(".", "b") end',
  'string.rep': 'while true do local _ = ("x"):rep(1e6):upper() end',
  'table.concat': 'table.concat(setmetatable({}, {__index = type}), "", 1, 1 << 50)',
  'repeated table.concat': 'local t = {} for i = 1, 1e5 do t[i] = "" end while true do table.concat(t) end',
  'table.move': 'table.move({}, 1, 1 << 50, 2)',
  'table.insert': 'table.insert(setmetatable({}, {__len = function() return 1 << 50 end}), 1, 1)',
  sorting: 'local a = table.numarray(1e6, 1) while true do table.sort(a) end',
  'sorting by a built-in':
    'table.sort(setmetatable({}, {__len = function() return 1 << 24 end, __index = type, __newindex = type}))',
  'a comparator': `table.sort({1, 2, 3}, function() ${FOREVER} end)`,
  'a defer block': `defer ${FOREVER} end error("first")`,
  'a pending defer block': `defer ${FOREVER} end ${FOREVER}`,
  __gc: `setmetatable({}, {__gc = function() ${FOREVER} end}) collectgarbage()`,
  'an error object': `error(setmetatable({}, {__tostring = function() ${FOREVER} end}))`,
  'a coroutine': `coroutine.resume(coroutine.create(function() ${FOREVER} end))`,
  pcall: `while true do pcall(function() ${FOREVER} end) end`,
  'a message handler': `xpcall(error, function() ${FOREVER} end)`,
  collections: 'local t = {} for i = 1, 5e4 do t[i] = {} end while true do collectgarbage() end',
  loading: 'local s = ("x = 1 "):rep(1e3) while true do load(s) end',
  'table.unpack': 'while true do table.unpack({}, 1, 9e5) end',
  'os.date': 'while true do os.date(("%c"):rep(5e5)) end',
  'a reader': 'load(math.random)',
  'a nested run': `while true do pcall(call, function() ${FOREVER} end) end`,
  'a host that ignores the limit': `ignore(function() ${FOREVER} end) ${FOREVER}`,
};

const GREEDY = {
  tables: 'local list while true do list = {list} end',
  closures: 'local f while true do local g = f f = function() return g end end',
  strings: 'local t = {} for i = 1, 1e4 do t[i] = ("x"):rep(1e4) .. i end',
  doubling: 'local s = "x" for i = 1, 27 do s = s .. s end',
  'string.rep': 'local s = ("x"):rep(1e8)',
  'table.concat': 'local s, t = ("x"):rep(1e5), {} for i = 1, 1000 do t[i] = s end table.concat(t)',
  'a fixed array': 'table.numarray(1e7, 0)',
  'a dynamic array': 'local a: number[] = {} for i = 1, 1e7 do a[i] = i end',
  coroutines: 'local t = {} for i = 1, 1e6 do t[i] = coroutine.create(print) end',
  pcall: 'while true do pcall(string.rep, "x", 1e8) end',
  'a stopped collector': 'collectgarbage("stop") local list while true do list = {list} end',
};

function assertStops(jit, limits, source, expected) {
  const lua = createEngine({ jit, limits });
  lua.globals.set('call', (callback) => callback());
  lua.globals.set('ignore', (callback) => assert.throws(callback));
  // V8's watchdog turns a limit that fails into a failed test instead of a hung one.
  const run = () => runInNewContext('run()', { run: () => lua.run(source) }, { timeout: 5000 });
  assert.throws(run, (error) => {
    if (!(error instanceof LimitError)) throw error;
    return expected.includes(error.limit);
  });
  assert.deepEqual(lua.run('return coroutine.wrap(pcall)(math.max, 1, 2)'), [true, 2]);
}

for (const jit of ['off', 'auto', 'eager']) {
  for (const [name, source] of Object.entries(ENDLESS))
    test(`time runs out in ${name} (jit ${jit})`, () => assertStops(jit, { timeMs: 100 }, source, ['time']));
  for (const [name, source] of Object.entries(GREEDY)) {
    test(`memory runs out for ${name} (jit ${jit})`, () =>
      assertStops(jit, { memoryBytes: 4e6 }, source, ['memory']));
  }
}

test('garbage does not count as memory', () => {
  createEngine({ limits: { memoryBytes: 2e6 } }).run('for i = 1, 3e5 do t = {i, {}} end');
});

test('waiting does not count as time, and running between waits adds up', async () => {
  const lua = createEngine({ limits: { timeMs: 100 } });
  lua.globals.set('sleep', (ms) => new Promise((resolve) => setTimeout(resolve, ms)));
  await lua.runAsync('sleep(150) for i = 1, 3e5 do end');
  lua.globals.set('tick', async () => {});
  await assert.rejects(lua.runAsync('while true do tick() end'), LimitError);
});

test('a finalizer cannot keep an engine from closing', () => {
  const lua = createEngine({ limits: { timeMs: 40 } });
  lua.run(`kept = setmetatable({}, {__gc = function() ${FOREVER} end})`);
  runInNewContext('close()', { close: () => lua.close() }, { timeout: 5000 });
});

test('limits are checked, and can be read', () => {
  assert.throws(() => createEngine({ limits: { timeMs: NaN } }), RangeError);
  assert.throws(() => createEngine({ limits: { timeout: 1 } }), /unknown limit/);
  const { limits } = createEngine({ limits: { timeMs: 5 } });
  assert.deepEqual([limits.timeMs, limits.fixed.MAX_CALL_DEPTH], [5, 200_000]);
});
