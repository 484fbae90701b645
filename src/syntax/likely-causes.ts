// Slips that Lua reports as a bare "unexpected symbol": pasted characters, and other languages' habits.

import type { Diagnostic } from './diagnostic.ts';
import type { Source } from './source.ts';
import type { Token } from './tokens.ts';

export type Cause = Pick<Diagnostic, 'code' | 'range' | 'message' | 'suggestion'>;

interface Lookalike {
  readonly name: string;
  readonly replacement: string;
}

const LOOKALIKES = new Map<number, Lookalike>([
  [0x00a0, { name: 'a no-break space', replacement: ' ' }],
  [0x200b, { name: 'a zero-width space', replacement: '' }],
  [0x2013, { name: 'an en dash', replacement: '-' }],
  [0x2014, { name: 'an em dash', replacement: '--' }],
  [0x2018, { name: 'a curly quote', replacement: "'" }],
  [0x2019, { name: 'a curly quote', replacement: "'" }],
  [0x201c, { name: 'a curly quote', replacement: '"' }],
  [0x201d, { name: 'a curly quote', replacement: '"' }],
  [0x2026, { name: 'an ellipsis', replacement: '...' }],
  [0x202f, { name: 'a no-break space', replacement: ' ' }],
  [0x2212, { name: 'a minus sign', replacement: '-' }],
  [0x3000, { name: 'a wide space', replacement: ' ' }],
  [0xfeff, { name: 'a byte-order mark', replacement: '' }],
]);

/** Longest first, since the first that fits is taken. */
const FOREIGN_OPERATORS: readonly (readonly [foreign: string, lua: string])[] = [
  ['!==', '~='],
  ['===', '=='],
  ['!=', '~='],
  ['&&', 'and'],
  ['||', 'or'],
  ['**', '^'],
  ['!', 'not'],
];

const COMPOUND_OPERATORS = ['..', '//', '<<', '>>', '+', '-', '*', '/', '%', '^', '&', '|'];
const UTF8_CHARACTER = /^(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/;
const EMBEDDED_C = /\bC__(?:decl|unsafe|new)\b/;

function decodeCharacter(bytes: string): number {
  let codePoint = bytes.charCodeAt(0) & (0x7f >> bytes.length);
  for (const byte of bytes.slice(1)) codePoint = (codePoint << 6) | (byte.charCodeAt(0) & 0x3f);
  return codePoint;
}

function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

/** Explains a token that is no printable ASCII. Only a known lookalike has an edit. */
function invalidCharacter({ text }: Source, token: Token): Cause | undefined {
  if (!/^[^ -~]$/.test(token.text)) return undefined;
  const code = 'invalid-character';
  const bytes = UTF8_CHARACTER.exec(text.slice(token.start, token.start + 4))?.[0];
  if (bytes === undefined) {
    const message = `the byte 0x${hex(token.text.charCodeAt(0), 2)} can only stand in a string or a comment`;
    return { code, range: token, message };
  }
  const range = { start: token.start, end: token.start + bytes.length };
  const codePoint = decodeCharacter(bytes);
  const lookalike = LOOKALIKES.get(codePoint);
  const notation = `U+${hex(codePoint, 4)}`;
  if (lookalike === undefined) {
    return { code, range, message: `the character ${notation} can only stand in a string or a comment` };
  }
  const { name, replacement } = lookalike;
  const advice =
    replacement === '' ? 'remove it' : `write ${replacement === ' ' ? 'a plain space' : replacement}`;
  return {
    code,
    range,
    message: `${notation} is ${name}, which Lua does not read`,
    suggestion: { message: advice, edit: { range, text: replacement } },
  };
}

function foreignOperator({ text }: Source, token: Token): Cause | undefined {
  // Lua may have accepted the first part of the operator, and stopped at its last token.
  const find = (operator: string): Cause['range'] | undefined => {
    const start = [token.start, token.end - operator.length].find(
      (at) => at >= 0 && text.startsWith(operator, at),
    );
    return start === undefined ? undefined : { start, end: start + operator.length };
  };
  const cause = (range: Cause['range'], suggestion: Cause['suggestion']): Cause => {
    const message = `Lua has no '${text.slice(range.start, range.end)}' operator`;
    return { code: 'foreign-operator', range, message, suggestion };
  };
  if (token.text === '') return undefined;

  for (const [foreign, lua] of FOREIGN_OPERATORS) {
    const range = find(foreign);
    if (range === undefined) continue;
    const spaced = /^[a-z]/.test(lua) && text[range.end] !== ' ' ? `${lua} ` : lua;
    const separator = /^[a-z]/.test(lua) && /\w/.test(text.charAt(range.start - 1)) ? ' ' : '';
    return cause(range, { message: `write '${lua}'`, edit: { range, text: separator + spaced } });
  }
  for (const operator of COMPOUND_OPERATORS) {
    const range = find(`${operator}=`);
    if (range !== undefined) return cause(range, { message: `write 'x = x ${operator} y'` });
  }
  const increment = find('++');
  return increment && cause(increment, { message: "write 'x = x + 1'" });
}

function embeddedC(source: Source, offset: number): Cause | undefined {
  const line = source.lineAt(offset);
  const match = EMBEDDED_C.exec(source.lineText(line));
  if (match === null) return undefined;
  const start = source.lineStart(line) + match.index;
  return {
    code: 'embedded-c',
    range: { start, end: start + match[0].length },
    message: `'${match[0]}' is Ravi's embedded C, which ravic does not support`,
    suggestion: { message: 'write this part in Lua' },
  };
}

/** A better explanation of why the parser, having read up to `offset`, could not take `token`. */
export function likelyCause(source: Source, offset: number, token: Token): Cause | undefined {
  return invalidCharacter(source, token) ?? embeddedC(source, offset) ?? foreignOperator(source, token);
}
