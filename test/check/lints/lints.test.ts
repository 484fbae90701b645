import assert from 'node:assert/strict';
import { test } from 'node:test';
import { closestName } from '../../../src/check/spelling.ts';
import { codesOf, findingsOf } from './lint-fixture.ts';

const CASES: [source: string, ...codes: string[]][] = [
  ['local _ENV = {} x = y'],
  ['return function(_ENV) return x end'],
  ['_G.x = 1 return _G.y, rawget(_G, "z")'],
  ['_G.x = 1 return x', 'implicit-global'],
  ['return unpack or table.unpack', 'optional-global'],
  ['return table.unpack or unpack', 'optional-global'],
  ['if jit then return bit end', 'optional-global', 'optional-global'],
  ['if _VERSION == "Lua 5.1" then return setfenv end', 'optional-global'],
  ['if host then host.run() end', 'optional-global', 'optional-global'],
  ['if verbose then print(1) end', 'optional-global'],
  ['local verbose = ... if verbos then print(verbose) end', 'undefined-global'],
  ['do local f = 1 print(f) end if f then f() end', 'undefined-global', 'undefined-global'],
  ['require "helpers" return shout, pirnt', 'optional-global', 'undefined-global'],
  [
    'n = f if n then print(n) end',
    'accidental-global',
    'undefined-global',
    'implicit-global',
    'implicit-global',
  ],
  ['module(..., package.seeall) function f() end', 'undefined-global', 'implicit-global'],
  ['local class = ... class.Shape() return Shape', 'implicit-global'],
  ['local utils = ... utils.import(math) return floor', 'optional-global'],
  ['return a, b, c, d, e, f, g, h, i, j, k', 'undefined-global', ...Array(10).fill('implicit-global')],
  ['print = function() end'],
  ['---@meta\nfunction f(x) end'],

  ['local f <close> = io.open("x")'],
  ['local n: integer return n'],
  ['local t = {} t.x = 1', 'unused-variable'],
  ['local t = ... t.x = 1'],
  ['local x x = 1', 'unused-variable'],
  ['local function f() f() end', 'unused-function'],
  ['local f, g function f() g() end function g() f() end', 'unused-function', 'unused-function'],
  ['local function f() end local function g() f() end', 'unused-function'],
  ['local function f() end local g = function() f() end if ... then g = nil end return g'],
  ['local x = 1 if ... then x = 2 end return x'],
  ['local x = 1 if ... then x = 2 else x = 3 end return x', 'unused-value'],
  ['local x = 0 while ... do print(x) x = 1 end'],
  ['local x = 0 ::again:: print(x) x = 1 goto again'],
  ['local x = 1 local function f() return x end x = 2 return f'],
  ['local x = 1 defer print(x) end x = 2'],
  ['local i, t = 1, ... i, t[i] = 2, 3 return i'],
  ['repeat local done = ... until done'],

  ['while true do end print(1)', 'unreachable-code'],
  ['while true do if ... then break end end print(1)'],
  ['for _ = 1, 2 do do break end print(1) print(2) end', 'unreachable-code'],
  ['do return end if ... then return end print(1)', 'unreachable-code'],
  ['error("x") print(1)', 'unreachable-code'],
  ['error("x") return nil'],
  ['while true do end assert(false)'],
  ['do return end assert(...)', 'unreachable-code'],
  ['local error = print error("x") print(1)'],
  ['for _ = 1, 2 do if ... then goto next end do break end ::next:: print(1) end'],

  ['return {1, [1.0] = 2}', 'duplicate-key'],
  ['return {[1] = 1, ["1"] = 2}'],
  ['local t = ... t.a, t.b = 1', 'unbalanced-assignment'],
  ['local t = ... t.a, t.b = t()'],
  ['for i = 10, 1 do print(i) end', 'reversed-loop'],
  ['for i = #arg, 1, -1 do print(i) end'],

  ['return ("%5.2f%% %-3s %q"):format(1, 2, 3)'],
  ['return ("%d %d"):format(...)'],
  ['return ("%100d"):format(1)', 'invalid-format'],
  ['local format = string.format return format("%d" .. "%d", 1)', 'format-argument-count'],
  ['local string = ... return string.format("%d")'],
  ['return (...):find("(", 1, true), (...):find(")"), (...):match("[]]%b()%f[%w](a)%1[%]]")'],
  ['return (...):match("(a%1)")', 'invalid-pattern'],
  ['local P = ... function P.match() end return P:match("(")'],
  ['return (...):gsub("a", "%1%0%%")'],
  ['return (...):gsub("a", "%.")', 'invalid-replacement'],

  ['local x = = 1 locl y = 2 print(y)'],
  ['goto nowhere ::somewhere:: print(1)'],
];

for (const [source, ...codes] of CASES) test(source, () => assert.deepEqual(codesOf(source), codes));

test('a preset declares its globals, and is suggested for them', () => {
  assert.deepEqual(codesOf('return vim, jit, unpack', ['neovim']), []);
  assert.match(findingsOf('return vim')[0].suggestion?.message ?? '', /'neovim'/);
});

test('a read-only global cannot be assigned', () => {
  assert.equal(findingsOf('function host() end', [], ['host'])[0].code, 'read-only-global');
});

test('the closest name wins, and a distant one does not', () => {
  assert.equal(closestName('lenght', ['left', 'length']), 'length');
  assert.equal(closestName('toString', ['tostring']), 'tostring');
  assert.equal(closestName('x', ['y']), undefined);
});

const EDITS: [source: string, edited: string, isSafe: boolean][] = [
  ['local total = 1 return total, totla', 'local total = 1 return total, total', false],
  ['function f() end', 'local function f() end', false],
  ['do\r\n  local x = 1\r\nend', 'do\r\nend', true],
  ['print(1) local x (print)(2)', 'print(1)  (print)(2)', false],
  ['for i = 1, 2 do end', 'for _ = 1, 2 do end', true],
  ['local _ = 1 for i = 1, 2 do print(_) end', 'local _ = 1 for _ = 1, 2 do print(_) end', false],
  ['for _ = #arg, 1 do end', 'for _ = #arg, 1, -1 do end', false],
];

for (const [source, edited, isSafe] of EDITS) {
  test(`the edit for ${JSON.stringify(source)}`, () => {
    const { suggestion } = findingsOf(source)[0];
    assert.ok(suggestion?.edit);
    const { range, text } = suggestion.edit;
    assert.equal(source.slice(0, range.start) + text + source.slice(range.end), edited);
    assert.equal(suggestion.isSafe ?? false, isSafe);
  });
}

test('long chains do not overflow the stack', () => {
  for (const link of [' + x', '.a', '()', ':m()', ' and x']) {
    assert.deepEqual(codesOf(`local x = ... return x${link.repeat(50_000)}`), []);
  }
  assert.deepEqual(codesOf(`local x = ... if x then ${'elseif x then '.repeat(20_000)} end`), []);
});
