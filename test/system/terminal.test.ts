/** The REPL on a real terminal, which tmux provides. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test, type TestContext } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { JIT_MODES } from '../../src/cli/command-table.ts';
import { ENTRY_POINT, execute, folderWith } from '../support/command.ts';

function openTerminal(context: TestContext, args: string[] = [], home = folderWith()) {
  const socket = join(folderWith(), 'socket');
  const env = { PATH: process.env.PATH, HOME: home };
  const tmux = (...words: string[]) => execute('tmux', ['-u', '-S', socket, ...words], { env }).stdout;
  const shell = ['sh', '-c', 'trap : INT; "$@"; echo "status $?"; read line', 'sh'];
  tmux('new-session', '-d', '-x', '120', '-y', '60', ...shell, process.execPath, ENTRY_POINT, ...args);
  context.after(() => tmux('kill-server'));

  /** Presses the keys, then waits until the screen ends with the text. */
  return async (keys: string[], ending: string) => {
    if (keys.length > 0) tmux('send-keys', ...keys);
    const screen = () => tmux('capture-pane', '-p').trimEnd();
    for (let tries = 0; tries < 400 && !screen().endsWith(ending); tries++) await setTimeout(25);
    assert.equal(screen().slice(-ending.length), ending);
  };
}

for (const mode of JIT_MODES) {
  test(`Ctrl-C stops any loop and keeps the session, with --jit=${mode}`, async (context) => {
    const press = openTerminal(context, [`--jit=${mode}`]);
    await press([], '>');
    await press(['kept = 7; function spin() print "on" while true do end end', 'Enter'], 'end\n>');
    for (const line of [
      'spin()',
      'while true do pcall(spin) end',
      'debug.sethook(spin, "", 1); kept = 7',
      'setmetatable({}, { __gc = spin }); collectgarbage()',
      'co = coroutine.create(coroutine.wrap(spin)); coroutine.resume(co)',
      'print "on"; io.read()',
    ]) {
      await press([line, 'Enter'], '\non');
      await press(['C-c'], 'interrupted!\n>');
    }
    await press(['kept, coroutine.status(co), (debug.gethook())', 'Enter'], '7       dead    nil\n>');
    await press(
      ['setmetatable({}, { __gc = function() print "gc" end }); collectgarbage()', 'Enter'],
      '\ngc\n>',
    );
  });
}

test('editing, completion, input and leaving', async (context) => {
  const press = openTerminal(context);
  await press([], '>');
  await press(['if true then', 'Enter'], '>>');
  await press(['dropped', 'C-c'], '>> ^C\n>');
  await press(['("é"):len()', 'Enter'], '\n2\n>');
  await press(['string.rev', 'Tab'], '> string.reverse');
  await press(['"ab"', 'Enter'], '\nba\n>');
  await press(['io.write "name? "; name = io.read()', 'Enter'], '\nname?');
  await press(['Ada', 'Enter'], 'name? Ada\n>');
  await press(['io.write(name); name = nil', 'Enter'], '\nAda\n>');
  await press(['C-d'], 'status 0');
});

test('the history outlasts the session', async (context) => {
  const home = folderWith();
  const first = openTerminal(context, [], home);
  await first([], '>');
  await first(['6 * 7', 'Enter'], '42\n>');
  await first(['os.exit(3)', 'Enter'], 'status 3');
  const second = openTerminal(context, [], home);
  await second([], '>');
  await second(['Up', 'Up', 'Enter'], '> 6 * 7\n42\n>');
});

test("a script's lines show at once", async (context) => {
  const press = openTerminal(context, ['-e', 'print "early" while true do end']);
  await press([], 'early');
  await press(['C-c'], 'ravic: interrupted!\nstatus 1');
});
