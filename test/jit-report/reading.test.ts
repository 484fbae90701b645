import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, exit, HEADER, line, read } from './logs.ts';

const LOG = HEADER + compile(1) + exit(1) + exit(1);

function outcome(...pieces: string[]) {
  const { summary, notes } = read(...pieces);
  return [summary.code.values().map(({ exits }) => exits), ...notes];
}

const CASES: Record<string, [string, ...unknown[]]> = {
  'a header alone': [HEADER, []],
  'no last line feed': [LOG.trimEnd(), [2]],
  'a byte order mark, CRLF and blank lines': [`\ufeff${LOG.replaceAll('\n', '\r\n\r\n')}`, [2]],
  'a cut last line': [LOG.slice(0, -9), [1], 'the last line is cut short, and was skipped'],
  'joined logs': [`${LOG}\ufeff${LOG}${exit(1)}`, [2, 3]],
  'a cut log joined to another': [LOG.slice(0, -9) + LOG, [1, 2], 'skipped 1 damaged line, at line 4'],
  'damaged lines': [
    `${LOG}\0\0\n[1]\nnull\n{"a":}\n{}\n${exit(1)}`,
    [3],
    'skipped 5 damaged lines, from line 5',
  ],
  'fields of the wrong type': [
    LOG + exit(1, { line: '3' }) + exit(-1) + exit(1, { subject: 7 }) + compile(2, { hazards: [null] }),
    [2],
    'skipped 4 damaged lines, from line 5',
  ],
  'an enormous line': [
    LOG + exit(1, { file: 'x'.repeat(3e5) }) + exit(1),
    [3],
    'skipped 1 overlong line, at line 5',
  ],
  'later fields, reasons and events': [
    LOG + exit(1, { reason: 'constructor', more: {} }) + line({ event: 'later' }),
    [3],
    'skipped 1 event that this release does not know',
  ],
  'the tail of a log': [
    exit(7) + compile(8),
    [0],
    'the log has no header, and was read as version 1',
    'the trees lack 1 event whose code is not in the log, or was dropped',
  ],
};

for (const [name, [log, ...expected]] of Object.entries(CASES)) {
  test(`a log with ${name} is read, in pieces of any size`, () => {
    assert.deepEqual(outcome(log), expected);
    assert.deepEqual(outcome(...(log.match(/[^]{1,7}/g) ?? [])), expected);
  });
}

test('what is no log of a known version is refused', () => {
  assert.throws(() => read(' \n'), { message: 'is empty' });
  for (const text of ['print(1)\n', '{"name":"ravic"}', '{"event":"click"}\n', '\0'.repeat(3e5)])
    assert.throws(() => read(text), /is not a JIT log/);
  assert.throws(() => read('\x1f\ufffd\b'), /is compressed/);
  assert.throws(() => read(LOG, HEADER.replace('1', '2')), /version 2, and this ravic reads up to version 1/);
});

test('a crowded log keeps exact totals and what is frequent, and says what it dropped', () => {
  const file = 'x'.repeat(200);
  const crowd = Array.from({ length: 9000 }, (_, unit) => compile(unit) + exit(unit, { file, line: unit }));
  const { summary, notes, report } = read(HEADER, ...crowd, compile(9000), exit(9000).repeat(50));
  assert.deepEqual([summary.totals.compile, summary.totals.exit], [9001, 9050]);
  assert.deepEqual([report.code.entries[0].name, report.lines.entries[0].count], ['f9000', 50]);
  assert.equal(report.reasons.entries[0].count, 9050);
  assert.ok(report.code.entries.length < 9000 && report.lines.entries.length < 9000);
  assert.match(notes.join('\n'), /too many functions.*\n.*too many places/);
});

test('a function keeps its first versions and its latest', () => {
  const versions = Array.from({ length: 100 }, (_, unit) => compile(unit, { owner: 0, version: unit + 1 }));
  const [code] = read(HEADER, ...versions).report.code.entries;
  assert.equal(code.versionCount, 100);
  assert.deepEqual(
    code.versions.slice(-2).map(({ number }) => number),
    [63, 100],
  );
});
