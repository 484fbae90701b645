import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { LIMIT, Session } from './session.ts';

test('a program gets its surroundings, and all its output comes in order', LIMIT, async (context) => {
  const session = new Session(context, {
    'main.lua': `print(arg[0], os.getenv("GREETING"), io.read("a"), io.read(), ...) -- @ignored
io.write("\\xc3") io.write("\\xa9\\n")
io.stderr:write("problem\\n")
print(os.execute("cat; echo child; exit 2"))
local sorter = io.popen("sort", "w")
sorter:write("b\\na\\n")
print("sorted:")
sorter:close()
io.write(io.popen("echo piped"):read("a"))
io.open("/dev/stdout", "w"):write("by name\\n")
for i = 1, 50000 do print(i) end
setmetatable({}, {__gc = function() print("closed") end})
os.exit(3, true)`,
  });
  await session.breakAt({ ignored: {} });
  const terminated = once(session, 'terminated');
  await session.launch({ args: ['ü'], env: { GREETING: 'hi' }, noDebug: true, stopOnEntry: true });
  assert.equal(await session.halt(), 'exit 3');
  await terminated;
  const flood = Array.from({ length: 50000 }, (_, index) => `${index + 1}\n`).join('');
  const start = 'main.lua\thi\t\tnil\tü\né\nproblem\nchild\nnil\texit\t2\nsorted:\na\nb\npiped\nby name\n';
  assert.equal(session.output.map(({ output }) => output).join(''), `${start}${flood}closed\n`);
  assert.equal(session.printed('stderr'), 'problem\n');
  assert.ok(session.output.length < 5000);
});

test('a syntax error is printed, and ends the program', LIMIT, async (context) => {
  const session = new Session(context, { 'main.lua': 'x = = 1' });
  await session.launch();
  assert.equal(await session.halt(), 'exit 1');
  assert.match(session.printed('stderr'), /^ravic: main.lua:1: /);
});

test('a missing program fails the launch', LIMIT, async (context) => {
  const session = new Session(context, {});
  const terminated = once(session, 'terminated');
  await assert.rejects(session.launch(), /^Error: there is no file .*main.lua$/);
  await terminated;
  await assert.rejects(session.launch(), /a session runs one program/);
});

test('disconnecting ends a program that waits for a command', LIMIT, async (context) => {
  const session = new Session(context, { 'main.lua': 'io.popen("echo ready >&2; sleep 1000"):read("a")' });
  await session.launch();
  while (session.printed('stderr') === '') await once(session, 'output');
  const exit = once(session.adapter, 'exit');
  await session.ask('disconnect');
  assert.deepEqual(await exit, [0, null]);
});

for (const [state, marks] of [
  ['running', {}],
  ['stopped', { loop: {} }],
] as const) {
  test(`terminating a ${state} program writes out its files`, LIMIT, async (context) => {
    const session = new Session(context, {
      'main.lua': `ujit.coverage.start("counts.info")
log = io.open("log.txt", "w"):write("hello")
print("ready")
while true do pcall(math.abs, 1) end -- @loop`,
    });
    await session.breakAt(marks);
    await session.launch();
    await (state === 'stopped' ? session.halt() : session.awaitOutput('ready'));
    await session.ask('terminate');
    assert.equal(await session.halt(), 'exit 1');
    assert.equal(readFileSync(join(session.folder, 'log.txt'), 'utf8'), 'hello');
    assert.match(readFileSync(join(session.folder, 'counts.info'), 'utf8'), /^DA:2,1$/m);
  });
}
