import assert from 'node:assert/strict';
import { test } from 'node:test';
import { JIT_MODES } from '../../src/cli/command-table.ts';
import { LIMIT, Session } from './session.ts';

const PROGRAM = `local function double(n: integer) -- @entry
  return n * 2 -- @double
end
local function forward(n)
  return double(n) -- @forward
end
local function guarded(fails)
  defer -- @defer
    double(1) -- @deferred
  end -- @deferEnd
  if fails then error("no") end -- @fails
  return 1 -- @one
end
local function sum(n)
  if n == 0 then return 0 end -- @base
  local rest = sum(n - 1) -- @recurse
  return rest + n -- @add
end
local function produce()
  local got = coroutine.yield(1) -- @yield
  return got -- @got
end
for i = 1, 1000 do forward(i) guarded(false) sum(2) end
local a = forward(1) -- @a
local b = forward(2) -- @b
guarded(false) -- @c
pcall(guarded, true) -- @d
sum(3) -- @e
local next = coroutine.wrap(produce) -- @f
next() -- @g
next(5) -- @h
for i = 1, 2 do -- @for
  a = math.max(a, -- @call
    double(i)) -- @argument
end
load("local z = 1\\nreturn z")() -- @load
print(a) -- @last
`;

for (const jit of JIT_MODES) {
  test(`steps go in, over and out of hot code, with --jit ${jit}`, LIMIT, async (context) => {
    const session = new Session(context, { 'main.lua': PROGRAM });
    await session.launch({ jit, stopOnEntry: true });
    assert.equal(await session.halt(), 'entry');
    assert.equal(session.stop.reason, 'entry');
    await session.breakAt({ a: {} });
    assert.equal(await session.go(), 'a');

    await session.assertSteps('stepIn', 'forward double');
    assert.deepEqual(
      session.frames.map(({ name }) => name),
      ['double', '(main chunk)'],
    );
    await session.assertSteps('stepOut', 'b');
    await session.assertSteps('stepIn', 'forward');
    await session.assertSteps('next', 'c');

    await session.assertSteps('stepIn', 'defer');
    await session.assertSteps('next', 'fails one deferred deferEnd one d');
    await session.assertSteps('stepIn', 'defer');
    await session.assertSteps('next', 'fails deferred deferEnd e');

    await session.assertSteps('stepIn', 'base');
    await session.assertSteps('next', 'recurse add');
    assert.equal(await session.value('n, rest'), '3, 3');
    await session.assertSteps('next', 'f g');

    await session.assertSteps('stepIn', 'yield');
    await session.assertSteps('next', 'got');
    assert.equal(await session.value('got'), '5');
    await session.assertSteps('next', 'for call argument for call argument for load');
    assert.equal(await session.go('stepIn'), 'local z = 1');
    await session.assertSteps('stepOut', 'last');
    assert.equal(await session.go('next'), 'exit 0');
    assert.equal(session.printed(), '4\n');
  });
}
