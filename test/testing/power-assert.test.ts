import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LuaError } from '../../runtime/vm/errors.ts';
import { callFromHost } from '../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../runtime/vm/load.ts';
import { JIT_MODES } from '../../src/cli/command-table.ts';
import { createVm, type JitMode } from '../../src/engine/create-vm.ts';
import type { Session } from '../../src/testing/kit.ts';
import { rewriteAsserts } from '../../src/testing/power-assert/index.ts';
import { openRecorders, RECORDER_MODULE } from '../../src/testing/power-assert/recorder.ts';

function run(text: string, jit: JitMode) {
  let output = '';
  let explanation: string | undefined;
  const vm = createVm({ host: { stdout: { write: (bytes) => void (output += bytes) } }, jit });
  const fail: Session['fail'] = (message, level, given) => {
    explanation = given;
    return new LuaError(message, level);
  };
  vm.loaded.setField(RECORDER_MODULE, openRecorders(vm, { fail } as Session));
  const main = loadChunk(vm, text, '=t', 't', vm.globals);
  assert.notEqual(typeof main, 'string', String(main));
  const outcome = callFromHost(vm, main, []);
  return { behaviour: { output, error: outcome.ok ? undefined : outcome.message }, explanation };
}

/** The rewritten program does what the original does, and its last failure is explained by these lines. */
function explains(name: string, text: string, ...lines: string[]) {
  test(name, () => {
    const rewritten = rewriteAsserts(text);
    assert.notEqual(rewritten, text);
    assert.equal(rewritten.split('\n').length, text.split('\n').length);
    const { behaviour } = run(text, 'off');
    for (const jit of JIT_MODES)
      assert.deepEqual(run(rewritten, jit), { behaviour, explanation: lines.join('\n') || undefined });
  });
}

explains(
  'each operand is shown, and evaluated once',
  'local a, b = 1, 2; c = 4; local function f(x) print(x) return x + 1 end; assert(a + b == f(c))',
  'assert(a + b == f(c))',
  '  a      --> 1',
  '  b      --> 2',
  '  a + b  --> 3',
  '  c      --> 4',
  '  f(c)   --> 5',
);
explains(
  'what a short circuit skips is not shown',
  'local t = {n = 0}; assert(not t.x and t.n > 0 and print("never"), "why")',
  'assert(not t.x and t.n > 0 and print("never"), "why")',
  '  t        --> { n = 0 }',
  '  t.x      --> nil',
  '  t.n      --> 0',
  '  t.n > 0  --> false',
);
explains(
  'tables get a diff',
  'local t = {1, 2}\nassert(\n  t == {1,\n 3})',
  'assert( t == {1, 3})',
  '  t  --> { 1, 2 }',
  'difference (- left, + right):',
  '- [2] = 2',
  '+ [2] = 3',
);
explains(
  'equal tables get a hint',
  'local t = {}; assert(t == {})',
  'assert(t == {})',
  '  t  --> {}',
  'the tables have the same contents, but == compares their identity',
);
explains(
  'all results pass through, and the second is the message',
  `local function f(...) return ... end
   print(assert(f(1, nil, 3, nil))); print(assert((f(1, 2)))); print(assert(select("#", f()) == 0, f(4, 5)))
   print(pcall(function() assert(f()) end)); print(pcall(function() assert(f(false, nil)) end))
   assert(f(nil, "no file", 2))`,
  'assert(f(nil, "no file", 2))',
  '  f(nil, "no file", 2)  --> nil',
);
explains(
  'a local that the other operand changes is read as late as before',
  `local n = 0; local function bump() n = n + 1 return n end
   print(assert(n == bump())); print(assert(n + bump())); print(assert(n .. bump()));
   (function() print(assert(n + bump())); assert(n == bump()) end)()`,
  'assert(n == bump())',
  '  n       --> 4',
  '  bump()  --> 5',
);
explains(
  'recursion and caught errors leave the outer values alone',
  `local function f(n) assert(n + 0 == (n > 0 and select("#", pcall(f, n - 1)) or error("inner"))) end; f(1)`,
  'assert(n + 0 == (n > 0 and select("#", pcall(f, n - 1)) or error("inner")))',
  '  n                             --> 1',
  '  n + 0                         --> 1',
  '  n > 0                         --> true',
  '  f                             --> function: 0x00000010 (t:1)',
  '  n - 1                         --> 0',
  '  pcall(f, n - 1)               --> false',
  '  select("#", pcall(f, n - 1))  --> 2',
);
explains(
  'coroutines may yield in the middle',
  `local function f(...) assert(... == coroutine.yield()) end
   local one, other = coroutine.wrap(f), coroutine.wrap(f); one(1); other(2); other(2); one(3)`,
  'assert(... == coroutine.yield())',
  '  ...                --> 1',
  '  coroutine.yield()  --> 3',
);
explains(
  '_ENV may change',
  'local assert = assert; local _ENV = {x = false}; assert(x)',
  'assert(x)',
  '  x  --> false',
);
explains(
  'typed code',
  `local xs: integer[], i: integer = {5}, 1; local n: number = assert(xs[i] * 2); print(n); assert(@number xs[i] < i)`,
  'assert(@number xs[i] < i)',
  '  @number xs[i]  --> 5.0',
  '  i              --> 1',
);
explains('another function named assert is just called', 'local assert, x = print, false; assert(x, 1)');
explains(
  'recorded values can be collected',
  'local weak = setmetatable({{}}, {__mode = "v"}); assert(weak[1] and collectgarbage()); print(weak[1])',
);

const BROKEN = [
  ...[
    't.x.y',
    't["x"].y',
    't[k].y',
    't[1].y',
    'g.y',
    'G.x.y',
    'up.y',
    'own.y',
    '_ENV.g.y',
    '(t.x).y',
    't.x[k]',
  ],
  ...['t.x + 1', '1 + t.x', 'g * 2', 'k - up', '-own', '#t.x', '~g', 't.half | 1', 't.x < 1', '(t.x or g).y'],
  ...['k .. t.x .. k', 'k .. k .. own', 'g .. k', 't.x()', 'g(k)', 't:m()', 't.x:m()', 'own:m()', 'k:rep(t)'],
  ...['xs[9]', 't.xs[9]', 'typed.a.b', 'typed[t]', '@integer t.x', '(@string t.x) .. k', 'blame(k) == 1'],
];
explains(
  'errors keep their names and lines',
  `local t, k, up, xs: integer[] = {half = 0.5, xs = @integer[] {}}, "k", nil, {}; G = {}
   local loose = {a = {b = "text"}}; local typed: table<string, table<string, integer>> = loose
   local function blame() error("blamed", 2) end
   ${BROKEN.map(
     (broken) => `print(assert(not pcall(function() local own; assert(${broken}) end)))
   print(pcall(function() local own; assert(\n${broken}\n) end))`,
   ).join('\n')}`,
);
explains('a long chain', `local a = 1; print(assert(a${' + a'.repeat(5000)}))`);

const UNTOUCHED = {
  'no plain assert': 'assert.are.same(a, b); t.assert(a); my_assert(a) -- assert(a)',
  'no operands': 'assert(false); assert(); assert "x"; assert(nil, x)',
  'a tail call': 'return assert(x)',
  'a syntax error': 'assert(a == b',
  'a type error': 'local n: integer = "x"; assert(n == 1)',
  'a look at locals': 'assert(debug.getlocal(1, 1))',
  'no room for another local': `local ${Array.from({ length: 200 }, (_, index) => `v${index}`)}; assert(v1)`,
};
for (const [name, text] of Object.entries(UNTOUCHED))
  test(`text with ${name} stays as it is`, () => assert.equal(rewriteAsserts(text), text));
