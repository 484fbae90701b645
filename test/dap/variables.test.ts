import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { LIMIT, Session } from './session.ts';

const PROGRAM = `local scale: number = 2
local waiting = coroutine.wrap(function(job) coroutine.yield() end)
waiting("queued")
frozen = ujit.immutable{1}
local function work(count: integer, ...)
  local squares: integer[] = table.intarray(5000)
  for i = 1, #squares do squares[i] = i * i end
  local point = setmetatable({10, x = 1.5, ["a b"] = "é\\n", [true] = "\\xff"}, {__name = "Point", __tostring = error})
  local name = "hidden"
  local name = "shown"
  print(count, scale, squares[2], point.x, ...) -- @here
end
coroutine.wrap(work)(3, "extra")
print(kept())
`;

test('a stopped program shows and changes its variables', LIMIT, async (context) => {
  const session = new Session(context, { 'main.lua': PROGRAM });
  await session.breakAt({ here: {} });
  await session.launch({ evaluationTimeout: 0.2 });
  assert.equal(await session.halt(), 'here');
  const locals = await session.scope('Locals');
  const open = async (expression: string) => (await session.evaluate(expression)).variablesReference;
  const set = (variablesReference: number, name: string, value: string) =>
    session.ask('setVariable', { variablesReference, name, value });

  await context.test('scopes have declared types', async () => {
    assert.deepEqual(await session.list(locals), [
      'count: integer = 3',
      'squares: integer[] = integer[] (5000) {1, 4, 9, 16, 25, 36, …}',
      'point: Point = Point {10, x = 1.5, ["a b"] = "é\\n", [true] = "\\xff"}',
      'name: string = "shown"',
      '...[1]: string = "extra"',
    ]);
    assert.deepEqual(await session.list(await session.scope('Upvalues')), ['scale: number = 2.0']);
    assert.ok((await session.list(await session.scope('Globals'))).includes('frozen: table = {1}'));
  });

  await context.test('tables and arrays come in pages', async () => {
    const { variablesReference, indexedVariables } = await session.evaluate('squares');
    assert.equal(indexedVariables, 5000);
    const page = await session.list(variablesReference, { filter: 'indexed', start: 4998, count: 100 });
    assert.deepEqual(page, ['[4999]: integer = 24990001', '[5000]: integer = 25000000']);
    const { variables } = await session.ask('variables', { variablesReference });
    assert.equal(variables[4].name, '[4001] .. [5000]');
    const named = await session.list(await open('point'), { filter: 'named' });
    assert.deepEqual(
      named.map((line) => line.split(':')[0]),
      ['["a b"]', 'x', '[true]', '(metatable)'],
    );
  });

  await context.test('each coroutine has a stack', async () => {
    const threads: DebugProtocol.Thread[] = (await session.ask('threads')).threads;
    assert.deepEqual(
      threads.map(({ name }) => name),
      ['main', 'coroutine 2: work (running)', 'coroutine 3: (anonymous) (suspended)'],
    );
    const top = async (threadId: number) => (await session.ask('stackTrace', { threadId })).stackFrames[0];
    assert.equal((await top(1)).line, 13);
    assert.equal(await session.value('job', (await top(3)).id), '"queued"');
  });

  await context.test('a value must fit the declared type', async () => {
    const message = "Invalid assignment: integer expected, got number 1.5 (variable 'count')";
    await assert.rejects(set(locals, 'count', '1.5'), { message });
    await assert.rejects(session.evaluate('count = 1.5'), { message });
    await assert.rejects(set(await open('squares'), '[2]', '"x"'), /integer expected, got string/);
    await assert.rejects(set(await open('frozen'), '[1]', '2'), /immutable/);
    assert.equal((await set(locals, 'count', 'count + 1.0')).value, '4');
    await set(locals, '...[1]', '"other"');
    await set(await open('squares'), '[2]', '-4');
    await set(await open('point'), 'x', 'nil');
    const frameId = session.frames[0].id;
    assert.equal(
      (await session.ask('setExpression', { expression: 'scale', value: '7', frameId })).value,
      '7.0',
    );
  });

  await context.test('an evaluation that fails leaves the session usable', async () => {
    await assert.rejects(session.evaluate('1 +'), /near/);
    await assert.rejects(session.evaluate('error("{a}")'), { message: '{a}' });
    const endless = 'while true do pcall(function() while true do end end) end';
    await assert.rejects(session.evaluate(endless), /took more than 0.2 s/);
    await assert.rejects(session.evaluate('local function f() return 1 + f() end f()'), /overflow|took more/);
    await assert.rejects(session.evaluate('("a"):rep(5000):find(".-.-.-.-b")'), /took more/);
    await assert.rejects(session.list(123456), /no variables/);
    await assert.rejects(session.ask('stepBack'), /not supported/);
    assert.equal(await session.value('...'), '"other"');
  });

  await session.evaluate('function kept() return name end');
  assert.equal(await session.go(), 'exit 0');
  assert.equal(session.printed(), '4\t7.0\t-4\tnil\tother\nshown\n');
});

test(
  'an error object shows its text, and errors of the console name variables rightly',
  LIMIT,
  async (context) => {
    const session = new Session(context, {
      'main.lua': `local count = 1
error(setmetatable({}, { __tostring = function() return "no config" end }))`,
    });
    await session.launch();
    await session.halt();
    assert.equal(session.stop.text, 'no config');
    assert.equal((await session.ask('exceptionInfo')).description, 'no config');
    const { id } = session.frames.find(({ source }) => source?.name === 'main.lua')!;
    await assert.rejects(session.evaluate('count()', id), /a number value \(variable 'count'\)/);
    await assert.rejects(session.evaluate('missing()', id), /a nil value \(global 'missing'\)/);
  },
);
