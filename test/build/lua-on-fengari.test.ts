import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { lower, testBundlesOn, testLanguageOn, type Run } from './lua-target.ts';

const { lua, lauxlib, lualib, to_luastring } = createRequire(import.meta.url)('fengari');

const runOnFengari: Run = ({ name, text }) => {
  let output = '';
  const state = lauxlib.luaL_newstate();
  const textAt = (thread: unknown, index: number) =>
    Buffer.from(lauxlib.luaL_tolstring(thread, index)).toString('latin1');
  lualib.luaL_openlibs(state);
  lua.lua_register(state, to_luastring('print'), (thread: unknown) => {
    const texts = Array.from({ length: lua.lua_gettop(thread) }, (_, index) => textAt(thread, index + 1));
    output += `${texts.join('\t')}\n`;
    return 0;
  });
  const source = Uint8Array.from(Buffer.from(text, 'latin1'));
  const failed =
    lauxlib.luaL_loadbuffer(state, source, source.length, to_luastring(`@${name}`)) ||
    lua.lua_pcall(state, 0, 0, 0);
  return { output, error: failed ? textAt(state, -1) : undefined };
};

const WIDE = 'needs 64-bit integers';
const SPECIAL_FLOATS = 'fengari writes -0.0 and inf in its own way';

testLanguageOn('fengari', runOnFengari, {
  'annotations/integer.ravi': WIDE,
  'annotations/number.ravi': WIDE,
  'annotations/typed-integer-arithmetic.ravi': WIDE,
  'arrays/hold-all-64-bits.ravi': WIDE,
  'arrays/values-grow-in-a-hot-loop.ravi': WIDE,
  'jit/arrays-widen-when-hot.ravi': WIDE,
  'slices/share-wide-integers.ravi': WIDE,
  'annotations/typed-number-arithmetic.ravi': SPECIAL_FLOATS,
  'arrays/hold-every-float.ravi': SPECIAL_FLOATS,
  'slices/outlive-their-array.ravi': 'fengari has no collectgarbage',
});
testBundlesOn('fengari', runOnFengari);

test('plain Lua is written as it is', () => {
  const text = 'local t = setmetatable({}, {}) -- comment\nfor k in next, t do goto a ::a:: end;(print)(...)';
  assert.equal(lower({ name: 'plain.lua', text }), text);
});
