import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createEngine, isHandle, multiple, NULL } from '../../src/engine/index.ts';

const lua = createEngine();
const echo = lua.load('return ...');
const typeOf = lua.load('return ravitype((...))');

test('simple values keep their meaning', () => {
  const cases = [
    [true, 'boolean'],
    [undefined, 'nil'],
    [3, 'integer'],
    [2n ** 62n, 'integer'],
    [0.5, 'number'],
    [2 ** 60, 'number'],
    [NaN, 'number'],
    [-Infinity, 'number'],
    ['\ufeffé😀', 'string'],
    [Uint8Array.of(255, 0), 'string'],
  ];
  for (const [value, type] of cases) assert.deepEqual([echo(value), typeOf(value)], [value, type]);
  assert.deepEqual([echo(null), echo(NULL), echo(5n), echo(-0)], [undefined, null, 5, 0]);
  assert.deepEqual(lua.run('return #..., 2.0', { args: ['é'] }), [2, 2]);
  assert.throws(() => echo(2n ** 63n), RangeError);
  assert.throws(() => echo(Symbol()), TypeError);
});

test('objects, arrays and maps come back as they went', () => {
  const values = [[], {}, [1, undefined, 3], { a: [{ é: 1 }] }, new Map([[true, 1]])];
  for (const value of values) assert.deepEqual(echo(value), value);
  assert.deepEqual(lua.run('return {1, x = 2}, {[1e9] = 1}'), [{ 1: 1, x: 2 }, { 1e9: 1 }]);
  assert.equal(lua.run('return {1, ["1"] = 2}')[0].size, 2);
});

test('cycles and deep nesting convert', () => {
  const ring = { list: [] };
  ring.list.push(ring);
  const copy = echo(ring);
  assert.equal(copy.list[0], copy);
  let deep = [];
  for (let level = 0; level < 50_000; level++) deep = [deep];
  let depth = 0;
  for (let link = echo(deep); link.length > 0; link = link[0]) depth++;
  assert.equal(depth, 50_000);
});

test('__proto__ stays a key', () => {
  const copy = echo(JSON.parse('{"__proto__": {"admin": true}}'));
  assert.deepEqual([Object.keys(copy), copy.admin], [['__proto__'], undefined]);
});

test('functions and other objects keep their identity', () => {
  const [made] = lua.run('f = function() end return f');
  for (const value of [made, () => 1, new Date()]) assert.equal(echo(value), value);
  assert.deepEqual(lua.run('return f == ...', { args: [made] }), [true]);
  assert.deepEqual(lua.run('return (...)()', { args: [() => multiple(1, [2])] }), [1, [2]]);
});

test('a handle is live, and honours metamethods', () => {
  const [table] = lua.run('t = setmetatable({7}, {__index = function(_, k) return k .. "!" end}) return t');
  assert.ok(isHandle(table));
  table.set('x', 1);
  assert.deepEqual([lua.run('return t.x'), table.get('y'), table.length], [[1], 'y!', 1]);
  assert.deepEqual([table.keys(), table.copy()], [[1, 'x'], { 1: 7, x: 1 }]);
  assert.throws(() => createEngine().globals.set('t', table), /another engine/);
  const mark = lua.newFunction((target) => target.set('seen', true), { handles: true });
  assert.deepEqual(lua.run('local t = {}; (...)(t) return t.seen', { args: [mark] }), [true]);
});

test('what the host holds is not finalized', () => {
  const [held] = lua.run('return setmetatable({}, {__gc = function() gone = true end})');
  assert.deepEqual([lua.run('collectgarbage() return gone'), held.type], [[undefined], 'table']);
});

for (const jit of ['off', 'auto', 'eager']) {
  test(`arrays share their storage (jit ${jit})`, () => {
    const lua = createEngine({ jit });
    const [numbers, integers] = [lua.newNumberArray(3), lua.newIntegerArray(3)];
    const [doubles, words] = [numbers.numbers(), integers.integers()];
    doubles[1] = 1.5;
    words[1] = -4n;
    const source = 'local a: number[], b: integer[] = ... a[1] = a[2] * 2 b[1] = b[2] << 40';
    lua.run(source, { args: [numbers, integers] });
    assert.deepEqual([doubles[0], words[0]], [3, -4n << 40n]);
    integers.slice(3, 1).set(1, 9);
    assert.equal(words[2], 9n);
    assert.throws(() => integers.set(1, 0.5), /integer expected/);
    assert.throws(() => numbers.get(4), /array out of bounds/);
    assert.throws(() => numbers.slice(3, 2), RangeError);
    assert.deepEqual(lua.newIntegerArray([1, 2n ** 60n]).copy(), [1, 2n ** 60n]);
  });

  test(`a numeric function gives floats (jit ${jit})`, () => {
    const lua = createEngine({ jit });
    lua.globals.set(
      'add',
      lua.newNumericFunction((a, b) => a + b),
    );
    const source = 'local s = 0 for i = 1, 5000 do s = add(s, 1) end return s, math.type(s)';
    assert.deepEqual(lua.run(source), [5000, 'float']);
    assert.throws(() => lua.run('add(1)'), /bad argument #2 to 'add'/);
  });
}

test('a class shows only its listed members', () => {
  class Account {
    secret = 1;
    owner = 'Ada';
    balance = 0;
    deposit(amount) {
      this.balance += amount;
      return this;
    }
  }
  const lua = createEngine();
  const members = { methods: ['deposit'], readable: ['balance'], writable: ['owner'] };
  lua.defineClass(Account, { name: 'bank.Account', ...members });
  const account = new (class extends Account {})();
  lua.globals.set('a', account);
  const source =
    'local b: bank.Account = a b.owner = "Bo" return b:deposit(2).balance, b.secret, b.constructor';
  assert.deepEqual([lua.run(source), account.owner], [[2, undefined, undefined], 'Bo']);
  assert.throws(() => lua.run('a.balance = 1'), /cannot assign to field 'balance'/);
  assert.throws(() => lua.run('a.deposit(io.stdout, 1)'), /bank.Account expected/);
  assert.throws(() => lua.run('local b: bank.Account = io.stdout'), /type mismatch/);
  assert.throws(() => lua.defineClass(Date, { name: '_LOADED' }), /taken/);
});
