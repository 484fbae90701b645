import type { Diagnostic } from './diagnostic.ts';
import { isNumeral } from './generated/parser.ts';
import type { Source } from './source.ts';
import { readQuotedString } from './strings.ts';
import { isQuoted, loadErrorAt, loadErrorNear, nearText, type Token } from './tokens.ts';

const ESCAPE_ADVICE: Readonly<Record<string, string | undefined>> = {
  x: "'\\x' takes exactly two hexadecimal digits, as in '\\x0A'",
  u: "a code point is written as in '\\u{20AC}', and goes up to 10FFFF",
};

function diagnoseQuoted(source: Source, token: Token): Diagnostic | undefined {
  const { value, isClosed, badEscape } = readQuotedString(source.text, token.start, token.end);
  if (isClosed) return undefined;
  const quote = token.text[0];
  if (badEscape === undefined) {
    const place = token.end === source.text.length ? ' near <eof>' : nearText(quote + value);
    return {
      code: 'unfinished-string',
      range: token,
      message: 'this string is not closed on its line',
      suggestion: { message: `close it with ${quote}, or use [[ ]] for a string of several lines` },
      loadError: loadErrorAt(source, token.end, `unfinished string${place}`),
    };
  }
  const { range, reason } = badEscape;
  const escape = source.text.slice(range.start, range.end);
  const advice = /\d/.test(escape[1])
    ? 'a decimal escape is one byte, from 0 to 255'
    : ESCAPE_ADVICE[escape[1]];
  return {
    code: 'invalid-escape',
    range,
    message: reason,
    suggestion:
      advice !== undefined
        ? { message: advice }
        : {
            message: "write '\\\\' for a backslash; patterns escape with '%'",
            edit: { range: { start: range.start, end: range.start }, text: '\\' },
          },
    loadError: loadErrorAt(source, range.end - 1, reason + nearText(quote + value + escape)),
  };
}

function diagnoseLongBracket(source: Source, token: Token): Diagnostic | undefined {
  const match = /^(--)?\[(=*)(\[?)/.exec(token.text);
  if (match === null || token.text === '[') return undefined;
  const [opening, dashes, level, bracket] = match;
  if (bracket === '') {
    return {
      code: 'invalid-long-bracket',
      range: token,
      message: `a long string opens with '[${level}['`,
      loadError: loadErrorNear(source, token, 'invalid long string delimiter'),
    };
  }
  const closing = `]${level}]`;
  if (token.text.includes(closing, opening.length)) return undefined;
  const what = dashes === undefined ? 'string' : 'comment';
  const line = source.lineAt(token.start);
  return {
    code: `unfinished-${what}`,
    range: { start: token.start, end: token.start + opening.length },
    message: `this long ${what} is never closed`,
    suggestion: { message: `close it with '${closing}'` },
    loadError: loadErrorAt(
      source,
      token.end,
      `unfinished long ${what} (starting at line ${line}) near <eof>`,
    ),
  };
}

function diagnoseNumeral(source: Source, token: Token): Diagnostic | undefined {
  if (isNumeral(source.codes, token.start)) return undefined;
  return {
    code: 'malformed-number',
    range: token,
    message: `'${token.text}' is not a number`,
    suggestion: token.text.includes('..') ? { message: "put a space between a number and '..'" } : undefined,
    loadError: loadErrorNear(source, token, 'malformed number'),
  };
}

/** What is wrong with the token itself, if anything. That outranks whatever the parser expected there. */
export function diagnoseToken(source: Source, token: Token): Diagnostic | undefined {
  if (isQuoted(token)) return diagnoseQuoted(source, token);
  return /^\.?\d/.test(token.text) ? diagnoseNumeral(source, token) : diagnoseLongBracket(source, token);
}
