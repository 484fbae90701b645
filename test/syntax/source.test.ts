import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Source } from '../../src/syntax/source.ts';

test('lineAt counts line breaks as Lua does, whatever the order of the questions', () => {
  const texts = fc.stringOf(fc.constantFrom('a', '\n', '\r'), { maxLength: 40 });
  const property = fc.property(texts, fc.array(fc.nat(40)), (text, offsets) => {
    const source = new Source(text);
    const lineEnds = [...text.matchAll(/\r\n|\n\r|\r|\n/g)].map((match) => match.index + match[0].length);
    for (const offset of offsets) {
      assert.equal(source.lineAt(offset), 1 + lineEnds.filter((end) => end <= offset).length);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('lineText leaves out the line break', () => {
  const source = new Source('a\r\n\nb\rc');
  assert.deepEqual(
    [1, 2, 3, 4].map((line) => source.lineText(line)),
    ['a', '', 'b', 'c'],
  );
});
