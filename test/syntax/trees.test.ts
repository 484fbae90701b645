import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parse } from '../../src/syntax/parse.ts';
import { printTree } from '../../src/syntax/print-tree.ts';
import { Source } from '../../src/syntax/source.ts';
import type { Expression } from '../../src/syntax/tree.ts';

function expression(text: string): Expression {
  const { chunk, diagnostics } = parse(new Source(`return ${text}`));
  assert.deepEqual(diagnostics, []);
  const [statement] = chunk.body.statements;
  assert.ok(statement.kind === 'Return');
  return statement.values[0];
}

function grouping(node: Expression): string {
  if (node.kind === 'Binary') return `(${grouping(node.left)} ${node.operator} ${grouping(node.right)})`;
  if (node.kind === 'Unary') return `(${node.operator} ${grouping(node.operand)})`;
  if (node.kind === 'Cast') return `(@ ${grouping(node.operand)})`;
  return node.kind === 'Name' ? node.text : node.kind;
}

const GROUPINGS = [
  ['a - b - c', '((a - b) - c)'],
  ['a .. b .. c', '(a .. (b .. c))'],
  ['a ^ b ^ c', '(a ^ (b ^ c))'],
  ['-a ^ -b * c', '((- (a ^ (- b))) * c)'],
  ['not a == b', '((not a) == b)'],
  [
    'a or b and c < d | e ~ f & g << h .. i + j * k',
    '(a or (b and (c < (d | (e ~ (f & (g << (h .. (i + (j * k))))))))))',
  ],
  ['a * b + c .. d < e or f', '(((((a * b) + c) .. d) < e) or f)'],
  ['@T a < b', '((@ a) < b)'],
  ['@integer[] {1}', '(@ Table)'],
  ['@T [[]]', '(@ String)'],
  ['@A.B ...', '(@ Vararg)'],
  ['@number .5', '(@ Float)'],
];

for (const [text, expected] of GROUPINGS) {
  test(`${text} groups as ${expected}`, () => assert.equal(grouping(expression(text)), expected));
}

const LITERALS: [text: string, kind: string, value: unknown][] = [
  ['007', 'Integer', 7],
  ['9007199254740991', 'Integer', 9007199254740991],
  ['9223372036854775807', 'Integer', 9223372036854775807n],
  ['9223372036854775808', 'Float', 2 ** 63],
  ['0xffffffffffffffffff', 'Integer', -1],
  ['0x8000000000000000', 'Integer', -(2n ** 63n)],
  ['3.', 'Float', 3],
  ['1E2', 'Float', 100],
  ['0xA.8p1', 'Float', 21],
  ['0x.1', 'Float', 1 / 16],
  ['0x1p-1074', 'Float', Number.MIN_VALUE],
  ['0x1.00000000000008p0', 'Float', 1],
  ['0x1.000000000000081p0', 'Float', 1 + Number.EPSILON],
  ['0x1p99999', 'Float', Infinity],
  ['0x1p-99999', 'Float', 0],
  ['"\\a\\0651\\x41\\\'\xff"', 'String', "\x07A1A'\xff"],
  ['"a\\z \n b\\\r\nc"', 'String', 'ab\nc'],
  ['"\\u{e9}\\u{D800}\\u{0010FFFF}"', 'String', '\xc3\xa9\xed\xa0\x80\xf4\x8f\xbf\xbf'],
  ['[=====[\r\n]]\n\r\\n]=====]', 'String', ']]\n\\n'],
];

for (const [text, kind, value] of LITERALS) {
  test(`the value of ${JSON.stringify(text)}`, () => {
    const node = expression(text);
    assert.deepEqual([node.kind, 'value' in node && node.value], [kind, value]);
  });
}

const STATEMENTS = [
  ['defer f() end', 'Defer'],
  ['defer ::a:: end', 'Defer'],
  ['defer = 1 defer, x = 1 defer.x = 1 defer[1] = 1', 'Assignment Assignment Assignment Assignment'],
  ['defer(x) defer:f() defer{} defer "" defer[[]]', 'CallStatement '.repeat(5).trim()],
  ['local x ::a::', 'Local Label'],
  ['local x: T (f)()', 'Local CallStatement'],
  ['local x: A.B y = 1', 'Local Assignment'],
  ['local x: table<integer, array<int>>= {}', 'Local'],
  ['local x <const>: integer? = 1', 'Local'],
  ['function f(): integer, T g() end ;;', 'FunctionDeclaration'],
  ['function f() ::a:: end', 'FunctionDeclaration'],
  ['for k: string, v: any in next, t do end', 'GenericFor'],
  ['x = 1y = 2', 'Assignment Assignment'],
];

for (const [text, kinds] of STATEMENTS) {
  test(`${text} is ${kinds}`, () => {
    const { chunk, diagnostics } = parse(new Source(text));
    assert.deepEqual(diagnostics, []);
    assert.equal(chunk.body.statements.map(({ kind }) => kind).join(' '), kinds);
  });
}

function printed(text: string): string {
  const source = new Source(text);
  return printTree(parse(source).chunk, source);
}

test('the printed tree shows roles, values and lines', () => {
  assert.deepEqual(printed('local s: string =\n  "a\\n"').split('\n'), [
    'Chunk  @1',
    '  body: Block  @1',
    '    statements[1]: Local  @1',
    '      bindings[1]: Binding  @1',
    '        name: Name s  @1',
    '        annotation: NamedAnnotation string  @1',
    '      values[1]: String "a\\x0a"  @2',
    '',
  ]);
});

const HALF_TYPED = [
  ['function f(a)\n  if a then\n    g(a)', 'function f(a)\n  if a then\n    g(a) end end'],
  ['print(f(1, x', 'print(f(1, x))'],
  ['require "lib.js\nf()', 'require "lib.js"\nf()'],
  ['x = player.\nlocal y', 'x = player.NAME\nlocal y'],
  ['do player: end', 'do player:NAME() end'],
];

for (const [text, completed] of HALF_TYPED) {
  test(`${JSON.stringify(text)} has the tree of its completion`, () => {
    assert.equal(printed(text), printed(completed).replace('NAME', ''));
  });
}
