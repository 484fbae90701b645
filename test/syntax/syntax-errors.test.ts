import assert from 'node:assert/strict';
import { test } from 'node:test';
import { encodeText } from '../../runtime/values/bytes.ts';
import { parse } from '../../src/syntax/parse.ts';
import { Source } from '../../src/syntax/source.ts';

/** Each text has one mistake, and must give one error, which `load` words like this. */
const ERRORS = [
  ['if x then\n', "2: 'end' expected (to close 'if' at line 1) near <eof>"],
  ['while x do', "1: 'end' expected near <eof>"],
  ['local function f()\nelse', "2: 'end' expected (to close 'function' at line 1) near 'else'"],
  ['repeat\nend', "2: 'until' expected (to close 'repeat' at line 1) near 'end'"],
  ['t = {\n  a = 1\n  b = 2,\n  c = 3,\n}', "3: '}' expected (to close '{' at line 1) near 'b'"],
  ['f(a b,\n  c,\n  d)', "1: ')' expected near 'b'"],
  ['f(g(a b),\n  c)', "1: ')' expected near 'b'"],
  ['f(a,\nb\nx = 1', "3: ')' expected (to close '(' at line 1) near 'x'"],
  ['x = t[\n1', "2: ']' expected near <eof>"],
  ['function f(a,\nb c) end', "2: ')' expected near 'c'"],
  ['function f(..., a) end', "1: ')' expected near ','"],
  ['function f(1) end', "1: <name> or '...' expected near '1'"],
  ['for i do end', "1: '=' or 'in' expected near 'do'"],
  ['for i = 1 do end', "1: ',' expected near 'do'"],
  ['for a, b = 1, 2 do end', "1: 'in' expected near '='"],
  ['if x = 1 then\n  f()\nend', "1: 'then' expected near '='"],
  ['while x = 1 do\n  f()\nend', "1: 'do' expected near '='"],
  ['fucntion f()\n  g()\nend', "1: syntax error near 'f'"],
  ['local end = 1', "1: <name> expected near 'end'"],
  ['x = a.', '1: <name> expected near <eof>'],
  ['a:b = 1', "1: function arguments expected near '='"],
  ['a, b', "1: '=' expected near <eof>"],
  ['f() = 1', "1: syntax error near '='"],
  ['x = {,}', "1: unexpected symbol near ','"],
  ['return 1\nx = 2', "2: <eof> expected near 'x'"],
  ['f()\nelseif a == b then\n  g()\nend', "2: <eof> expected near 'elseif'"],
  ['"a\\65"', `1: unexpected symbol near '"aA"'`],
  ['[[\na\r\nb]]', "3: unexpected symbol near '[[a\nb]]'"],
  ['a\x01 = 1', "1: syntax error near '<\\1>'"],
  ['x = 1\r\n\n\r\r)', "4: unexpected symbol near ')'"],
  ['x = "one\ntwo"', `1: unfinished string near '"one'`],
  ["x = 'a\\", '1: unfinished string near <eof>'],
  ['x = [==[\n]]', '2: unfinished long string (starting at line 1) near <eof>'],
  ['x = 1 --[[\n', '2: unfinished long comment (starting at line 1) near <eof>'],
  ['x = t[=1]', "1: invalid long string delimiter near '[='"],
  ['x = "\\t\\q"', `1: invalid escape sequence near '"\t\\q'`],
  ['x = "\\x4g"', `1: hexadecimal digit expected near '"\\x4g'`],
  ['x = "\\256"', `1: decimal escape too large near '"\\256"'`],
  ['x = "\\u{110000}"', `1: UTF-8 value too large near '"\\u{110000'`],
  ['x = "\\u41"', `1: missing '{' near '"\\u4'`],
  ['x = "\\u{41"', `1: missing '}' near '"\\u{41"'`],
  ['x = 1e+', "1: malformed number near '1e+'"],
  ['x = 0x', "1: malformed number near '0x'"],
  ['x = 1.2.3', "1: malformed number near '1.2.3'"],
  ['if a != b then\nend', "1: 'then' expected near '!' (Lua has no '!=' operator; write '~=')"],
  ['x = a && b', "1: unexpected symbol near '&' (Lua has no '&&' operator; write 'and')"],
  ['x += 1', "1: syntax error near '+' (Lua has no '+=' operator; write 'x = x + y')"],
  [
    'x = “a”',
    `1: unexpected symbol near '<\\226>' (U+201C is a curly quote, which Lua does not read; write ")`,
  ],
  [
    'x =\u00a01',
    "1: unexpected symbol near '<\\194>' (U+00A0 is a no-break space, which Lua does not read; write a plain space)",
  ],
];

for (const [text, expected] of ERRORS) {
  test(JSON.stringify(text), () => {
    const { diagnostics } = parse(new Source(encodeText(text)));
    assert.deepEqual(
      diagnostics.map(({ loadError }) => `${loadError.line}: ${loadError.message}`),
      [expected],
    );
  });
}

test('indentation tells a missing end from code after a return', () => {
  const codeOf = (text: string): string => parse(new Source(text)).diagnostics[0].code;
  assert.equal(codeOf('do\n  if a then\n    return 1\n  return 2\nend'), 'unclosed-block');
  assert.equal(codeOf('do\n  if a then\n    return 1\n    f()\n  end\nend'), 'code-after-return');
});

test('separate mistakes are each reported', () => {
  const { diagnostics } = parse(new Source('x = = 1\nf(1 2)\nif y then\n  z = 0x\n'));
  assert.deepEqual(
    diagnostics.map(({ code }) => code),
    ['expected-expression', 'expected-token', 'malformed-number', 'unclosed-block'],
  );
});

for (const text of [
  'x = a&&b',
  'x = !a',
  'x = a != b',
  'f(1',
  't = {1 2}',
  'x = "\\d"',
  'if a = b then end',
]) {
  test(`the suggested edit mends ${text}`, () => {
    const edit = parse(new Source(text)).diagnostics[0].suggestion?.edit;
    assert.ok(edit !== undefined);
    const mended = text.slice(0, edit.range.start) + edit.text + text.slice(edit.range.end);
    assert.deepEqual(parse(new Source(mended)).diagnostics, []);
  });
}
