// The parser keeps no tokens. Error reporting, which is rare, scans them again where it needs them.

import type { LoadError } from './diagnostic.ts';
import { scanToken } from './generated/parser.ts';
import type { Source } from './source.ts';
import { longBracketLength, longStringValue, readQuotedString } from './strings.ts';
import type { Span } from './tree.ts';

export interface Token extends Span {
  /** Empty at the end of the source. */
  readonly text: string;
}

const LONG_OPENING = /^\[=*\[/;
const MAX_QUOTED_LENGTH = 40;

/** The first token at or after `offset`. */
export function tokenAt(source: Source, offset: number): Token {
  const { start, end } = scanToken(source.text, source.codes, offset);
  return { start, end, text: source.text.slice(start, end) };
}

export function* tokensFrom(source: Source, offset: number): Generator<Token> {
  for (let token = tokenAt(source, offset); token.text !== ''; token = tokenAt(source, token.end))
    yield token;
}

export function isQuoted({ text }: Token): boolean {
  return text[0] === '"' || text[0] === "'";
}

export function isLongString({ text }: Token): boolean {
  return LONG_OPENING.test(text);
}

/** The reference quotes with C strings, which end at a zero byte. */
export function nearText(text: string): string {
  return ` near '${text.split('\0', 1)[0]}'`;
}

/** How the reference names a token at the end of a message. It shows strings with their escapes decoded. */
export function near(token: Token): string {
  const { text } = token;
  if (text === '') return ' near <eof>';
  if (text === '\0') return '';
  if (isQuoted(token)) return nearText(text[0] + readQuotedString(text, 0, text.length).value + text[0]);
  if (isLongString(token)) {
    const bracket = longBracketLength(text, 0);
    return nearText(text.slice(0, bracket) + longStringValue(text, 0, text.length) + text.slice(-bracket));
  }
  return nearText(/^[^ -~]$/.test(text) ? `<\\${text.charCodeAt(0)}>` : text);
}

/** An error that the reference raises when its lexer has read up to `offset`. */
export function loadErrorAt(source: Source, offset: number, message: string): LoadError {
  return { noticedAt: offset, line: source.lineAt(offset), message };
}

/** An error that the reference raises, and names `token` in, while that is its current token. */
export function loadErrorNear(source: Source, token: Token, message: string): LoadError {
  return loadErrorAt(source, token.end, message + near(token));
}

/** A token in a message for people. */
export function describeToken(token: Token): string {
  const { text } = token;
  if (text === '') return 'the end of the file';
  if (isQuoted(token) || isLongString(token)) return 'a string';
  return `'${text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text}'`;
}
