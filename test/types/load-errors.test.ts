import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkSource } from '../../src/check/check-source.ts';
import { printTree } from '../../src/syntax/print-tree.ts';
import { Source } from '../../src/syntax/source.ts';
import { analyzeForLoad } from '../../src/types/analyze.ts';

function loadError(text: string): string | undefined {
  const analysis = analyzeForLoad(new Source(text));
  return 'error' in analysis ? `${analysis.error.line}: ${analysis.error.message}` : undefined;
}

const MESSAGES = [
  ['break\n\n', '3: <break> at line 1 not inside a loop'],
  ['goto out', "1: no visible label 'out' for <goto> at line 1"],
  ['::a::\n::a::', "2: label 'a' already defined on line 1"],
  ['goto a; local x; ::a:: ;\nprint(x)', "2: <goto a> at line 1 jumps into the scope of local 'x'"],
  ['function f() return ... end', "1: cannot use '...' outside a vararg function near '...'"],
  ['function f() break end x = = 1', '1: <break> at line 1 not inside a loop'],
  ['break x = = 1', "1: unexpected symbol near '='"],
  ['local x <const> = 1; x = 2', "1: attempt to assign to const variable 'x'"],
  ['local t: table', "1: uninitialized table in local variable 't'"],
  [
    'local n: integer =\n"a"\n',
    "2: Invalid local assignment: integer expected near <eof> (variable 'n', found string)",
  ],
  [
    'do local s: string; s = 1 end',
    "1: Invalid assignment: string expected near 'end' (variable 's', found integer)",
  ],
  [
    'local p: Point = 1;',
    "1: Invalid local assignment: type mismatch: expected Point near ';' (variable 'p', found integer)",
  ],
  [
    'local t: table = {} function f() t = 1 end',
    "1: upvalue of table type, cannot be set to non table value: table expected near 'end' (variable 't', found integer)",
  ],
  [
    'local a: number[] = {false}',
    "1: value cannot be converted to number: number expected near '}' (an element of number[], found boolean)",
  ],
];

for (const [text, message] of MESSAGES) {
  test(JSON.stringify(text), () => assert.equal(loadError(text), message));
}

test('a function has room for 200 locals, of which a loop hides three', () => {
  assert.equal(loadError('local a '.repeat(200)), undefined);
  assert.equal(loadError(`${'local a '.repeat(196)}for i = 1, 2 do end`), undefined);
  assert.equal(
    loadError(`\nfunction f() ${'local a '.repeat(197)}for i = 1, 2 do end end`),
    "2: too many local variables (limit is 200) in function at line 2 near '='",
  );
});

const NESTINGS: Record<string, (depth: number) => string> = {
  blocks: (depth) => 'do '.repeat(depth) + 'end '.repeat(depth),
  functions: (depth) => 'function f() '.repeat(depth) + 'end '.repeat(depth),
  parentheses: (depth) => `x = ${'('.repeat(depth)}1${')'.repeat(depth)}`,
  'table arguments': (depth) => 'f{'.repeat(depth) + '}'.repeat(depth),
  concatenations: (depth) => `x = a${'..a'.repeat(depth)}`,
  powers: (depth) => `x = a${'^a'.repeat(depth)}`,
  negations: (depth) => `x = ${'not '.repeat(depth)}a`,
  targets: (depth) => `a${',a'.repeat(depth)} = 1`,
  'array annotations': (depth) => `local x: T${'[]'.repeat(depth)} = {}`,
  'generic annotations': (depth) => `local x: ${'array<'.repeat(depth)}T${'>'.repeat(depth)} = {}`,
};

for (const [name, nest] of Object.entries(NESTINGS)) {
  test(`${name} nest 190 deep, and fail cleanly past 200`, () => {
    assert.equal(loadError(nest(190)), undefined);
    for (const depth of [201, 20_000]) {
      assert.match(loadError(nest(depth)) ?? '', /too many C levels \(limit is 200\)/);
      assert.deepEqual(
        checkSource(new Source(nest(depth))).map(({ code }) => code),
        ['too-deeply-nested'],
      );
    }
  });
}

for (const link of ['+a', ' or a', '.b', '[1]', '()', ':m""']) {
  test(`a chain of 100,000 times ${link} needs no deep stack`, () => {
    const source = new Source(`x = a${link.repeat(100_000)}`);
    const analysis = analyzeForLoad(source);
    assert.ok('chunk' in analysis);
    if (link === '()') assert.ok(printTree(analysis.chunk, source).endsWith('Name a  @1\n'));
  });
}
