import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cpuProfileText } from '../../runtime/tools/cpu-profile.ts';
import type { Profile } from '../../runtime/tools/profile.ts';
import { encodeText } from '../../runtime/values/bytes.ts';
import { graphOf } from '../../src/profile/flame-graph/graph.ts';
import { flameGraphPage } from '../../src/profile/flame-graph/page.ts';
import { hotFunctions } from '../../src/profile/hot-functions.ts';
import { timeReport } from '../../src/profile/report.ts';
import { terminalReport } from '../../src/profile/terminal-report.ts';
import { bytesText, shortText, timeText } from '../../src/profile/wording.ts';
import { PLAIN } from '../../src/text/palette.ts';
import { builtin, compiled, JIT_COMPILER, lua, madeUpProfile } from './made-up-profile.ts';

const main = lua('(main chunk)', 0, 20);
const report = (profile: Profile, top = 10) => timeReport(profile, (_, line) => `\t code ${line}`, top);
const printed = (profile: Profile, top?: number) => terminalReport(report(profile, top), PLAIN);

test('the report gives shares, functions and lines', () => {
  const profile = madeUpProfile(
    [
      [50, []],
      [110, [main, compiled(lua('update', 1, 3), lua('move', 6, 7))]],
      [20, [main, lua('update', 1, 2)]],
      [10, [main, lua('update', 1, 2), JIT_COMPILER]],
      [60, [main, lua('draw', 10, 11), builtin('string.rep')]],
    ],
    [{ startTime: 60.5, duration: 10 }],
  );
  assert.equal(
    printed(profile, 3),
    `
200 ms in 200 samples
interpreter 10.0%, compiled code 50.0%, library 30.0%, collection 5.0%, JIT compiler 5.0%

  Self          Total         Function    Defined at
100 ms  50.0%  110 ms  55.0%  move        game.lua:6
 60 ms  30.0%   60 ms  30.0%  string.rep
 20 ms  10.0%  140 ms  70.0%  update      game.lua:1

  Time         Line         Function  Source
110 ms  55.0%  game.lua:7   move      code 7
 60 ms  30.0%  game.lua:11  draw      code 11
 20 ms  10.0%  game.lua:2   update    code 2
`,
  );
});

test('recursion counts once in a total, and each separate call counts', () => {
  const [even, odd, other] = [lua('even', 1, 2), lua('odd', 4, 5), lua('other', 7, 8)];
  const { root } = madeUpProfile([
    [8, [even, odd, even, odd]],
    [4, [even, odd, even]],
    [2, [other, other, odd]],
    [1, [odd, other]],
  ]);
  assert.deepEqual(
    hotFunctions(root).map(({ callee, self, total }) => [callee.name, self, total]),
    [
      ['odd', 10, 15],
      ['even', 4, 12],
      ['other', 1, 3],
    ],
  );
});

test('few samples get a remark, and none get no tables', () => {
  assert.match(printed(madeUpProfile([[99, [main]]])), /^Too few samples/m);
  assert.doesNotMatch(printed(madeUpProfile([[100, [main]]])), /Too few/);
  const empty = madeUpProfile([[3, []]]);
  assert.equal(printed(empty), '\nNo samples\nThe program ended before the first was taken.\n');
  assert.doesNotMatch(flameGraphPage('a.lua', empty.root, report(empty)), /<script/);
});

test('amounts and texts are short', () => {
  assert.deepEqual([0, 9.94, 9.96, 999.4, 999.6].map(timeText), [
    '0.0 ms',
    '9.9 ms',
    '10 ms',
    '999 ms',
    '1.00 s',
  ]);
  assert.deepEqual([1023, 1024, 1.5 * 2 ** 30].map(bytesText), ['1023 B', '1.0 KiB', '1.5 GiB']);
  assert.equal(shortText(encodeText('😀'.repeat(61))), `${'😀'.repeat(59)}…`);
  assert.equal(shortText('  a\tb\x1b[2J'), 'a b\ufffd[2J');
});

test('names cannot add markup to the page', () => {
  const profile = madeUpProfile([[1, [lua('</script><img>', 1, 1, '@<!--<img>')]]]);
  assert.doesNotMatch(flameGraphPage('<img>', profile.root, report(profile)), /<img|<!--/);
});

test('the graph lists each call before its callees, the widest first', () => {
  const { root } = madeUpProfile([
    [1, [main, builtin('print')]],
    [2, [main, lua('f', 1, 2), JIT_COMPILER]],
  ]);
  const { functions, callees, depths, selves } = graphOf(root);
  assert.deepEqual(
    callees.map((callee, call) => [
      depths[call],
      functions[callee].name,
      functions[callee].kind,
      selves[call],
    ]),
    [
      [0, 'all', 'other', 0],
      [1, '(main chunk)', 'lua', 0],
      [2, 'f', 'lua', 0],
      [3, '(JIT compiler)', 'runtime', 2000],
      [2, 'print', 'library', 1000],
    ],
  );
});

test('no report recurses over a deep tree', () => {
  const profile = madeUpProfile([[1, Array(20_000).fill(lua('down', 1, 2))]]);
  assert.equal(hotFunctions(profile.root)[0].total, 1);
  assert.equal(graphOf(profile.root).depths.at(-1), 20_000);
  assert.equal(JSON.parse(cpuProfileText(profile)).nodes.length, 20_001);
});

test('a .cpuprofile counts lines from 0, ticks from 1, and each sample until the next', () => {
  const profile = madeUpProfile([
    [2, [lua('f', 3, 4)]],
    [1, [lua('f', 3, 5), builtin('print')]],
  ]);
  const outside = { scriptId: '0', url: '', lineNumber: -1, columnNumber: -1 };
  assert.deepEqual(JSON.parse(cpuProfileText(profile, (path) => `file:///${path}`)), {
    nodes: [
      { id: 1, callFrame: { functionName: '(root)', ...outside }, hitCount: 1, children: [2] },
      {
        id: 2,
        callFrame: {
          functionName: 'f',
          scriptId: '1',
          url: 'file:///game.lua',
          lineNumber: 2,
          columnNumber: 0,
        },
        hitCount: 2,
        children: [3],
        positionTicks: [{ line: 4, ticks: 2 }],
      },
      { id: 3, callFrame: { functionName: 'print', ...outside }, hitCount: 1, children: [] },
    ],
    startTime: 0,
    endTime: 3000,
    samples: [2, 2, 3, 1],
    timeDeltas: [0, 1000, 1000, 1000],
  });
});
