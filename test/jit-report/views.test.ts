import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { JIT_REPORT_VIEWS } from '../../src/cli/command-table.ts';
import { csvLines } from '../../src/jit-report/csv.ts';
import { drawTrees } from '../../src/jit-report/picture.ts';
import { makeReport } from '../../src/jit-report/report.ts';
import { TABLES } from '../../src/jit-report/tables.ts';
import { textLines } from '../../src/jit-report/text-report.ts';
import { PLAIN } from '../../src/text/palette.ts';
import { folderWith, ravic, success } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';
import { compile, exit, HEADER, read } from './logs.ts';

/** Never change it: every later release must open it. */
const VERSION_1 = join(ROOT, 'test/jit-report/version-1.jsonl');

test('a log of version 1 gives every view, and the picture', () => {
  const cwd = folderWith();
  const expected = readFileSync(join(ROOT, 'test/jit-report/version-1.txt'), 'utf8');
  assert.deepEqual(
    ravic(['jit-report', VERSION_1, '--top', '0', '--svg', 'trees.svg'], { cwd }),
    success(expected),
  );
  assert.match(
    readFileSync(join(cwd, 'trees.svg'), 'utf8'),
    /^<svg [^]*>function area<[^]*>8 exits at line 2</,
  );
});

test('standard input gives CSV, and notes stay out of it', () => {
  const input = HEADER + compile(1) + exit(1) + exit(1) + '{"time';
  assert.deepEqual(ravic(['jit-report', '--view', 'lines', '--csv', '-'], { input }), {
    status: 0,
    stdout:
      'count,file,line,event,reason,detail\r\n2,a.lua,3,exit,type,"`x` was an integer, then a float"\r\n',
    stderr: 'ravic: note: the last line is cut short, and was skipped\n',
  });
});

test('wrong calls are refused', () => {
  const cwd = folderWith({ 'a.lua': 'print(1)\n', log: HEADER });
  const refusals = {
    'a.lua': "a.lua is not a JIT log; 'ravic run --jit-log file' writes one",
    missing: 'cannot read missing: no such file or directory',
    'log --svg ./log': "option '--svg' would write the picture over the log",
  };
  for (const [call, problem] of Object.entries(refusals))
    assert.deepEqual(ravic(['jit-report', ...call.split(' ')], { cwd }), {
      status: 2,
      stdout: '',
      stderr: `ravic: ${problem}\n`,
    });
});

test('entries are filtered, and then cut to the top', () => {
  const { summary } = read(
    HEADER,
    compile(1),
    compile(10),
    compile(11),
    compile(2),
    exit(11),
    exit(2),
    exit(2),
  );
  assert.deepEqual(
    [...textLines(makeReport(summary, { top: 1, filter: 'f1' }), ['compiled'], PLAIN)],
    [
      'place    kind      name  versions  exits  bytes    ms  state',
      'a.lua:1  function  f11          1      1    900  0.50  compiled',
      'and 2 more; --top 0 shows all',
    ],
  );
});

test('names stay text in every format', () => {
  const name = '=1+1;@x,"<script>&\x1b[2J\r\n\u202e';
  const named = { name, file: name, subject: { kind: 'local', name } };
  const { report } = read(HEADER, compile(1, { ...named, inlined: [named] }), exit(1, named).repeat(8));
  const cell = `"'=1+1;'@x,""<script>&\ufffd[2J \ufffd"`;
  assert.equal(
    [...csvLines(TABLES.compiled(report))][1],
    `${cell},1,function,${cell},1,8,900,0.5,compiled\r\n`,
  );
  for (const line of textLines(report, JIT_REPORT_VIEWS, PLAIN)) assert.doesNotMatch(line, /[\p{Cc}\u202e]/u);
  const picture = drawTrees(report);
  assert.doesNotMatch(picture, /<script|&(?!#\d+;)|[\x1b\r\u202e]/);
  assert.match(picture, /&#60;script&#62;/);
});
