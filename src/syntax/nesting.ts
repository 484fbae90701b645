// Guesses about brackets and blocks in broken text, made from its tokens and its indentation.

import type { Source } from './source.ts';
import { type Token, tokenAt, tokensFrom } from './tokens.ts';

const OPENING_BRACKETS = new Map([
  [')', '('],
  [']', '['],
  ['}', '{'],
]);
const BRACKETS = new Set('()[]{}');
const BLOCK_OPENERS = new Set(['function', 'if', 'do', 'repeat']);
const BLOCK_CLOSERS = new Set(['end', 'until']);

export function openingBracketOf(closer: string): string | undefined {
  return OPENING_BRACKETS.get(closer);
}

/** Each error searches the brackets, so a source is scanned for them only once. */
const bracketsBySource = new WeakMap<Source, Token[]>();

function bracketsOf(source: Source): Token[] {
  let brackets = bracketsBySource.get(source);
  if (brackets === undefined) {
    brackets = [];
    for (const token of tokensFrom(source, 0)) if (BRACKETS.has(token.text)) brackets.push(token);
    bracketsBySource.set(source, brackets);
  }
  return brackets;
}

function firstIndexFrom(tokens: readonly Token[], offset: number): number {
  let low = 0;
  let high = tokens.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tokens[middle].start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The token that closes a bracket which is open at `offset`, if the text has one. */
export function findClosingBracket(source: Source, offset: number, closer: string): Token | undefined {
  let depth = 1;
  const opener = OPENING_BRACKETS.get(closer);
  const brackets = bracketsOf(source);
  for (let index = firstIndexFrom(brackets, offset); index < brackets.length; index++) {
    const token = brackets[index];
    if (token.text === opener) depth++;
    else if (token.text === closer && --depth === 0) return token;
  }
  return undefined;
}

function indentationAt(source: Source, offset: number): number {
  const start = source.lineStart(source.lineAt(offset));
  let end = start;
  while (source.text[end] === ' ' || source.text[end] === '\t') end++;
  return end - start;
}

function opensBlock(source: Source, token: Token): boolean {
  if (token.text !== 'defer') return BLOCK_OPENERS.has(token.text);
  // A guess: as a name, `defer` is seldom followed by another name on its line.
  return (
    /^[a-z_]/i.test(tokenAt(source, token.end).text) && !/[.:]/.test(source.text.charAt(token.start - 1))
  );
}

export interface BlockBalance {
  /** How many blocks are still open at the end of the text. */
  readonly openCount: number;
  /** The first block whose closer is indented less than it is, and so was meant for an outer block. */
  readonly suspect: { readonly opener: Token; readonly closer: Token } | undefined;
}

export function balanceBlocks(source: Source, offset: number): BlockBalance {
  const open: Token[] = [];
  let suspect: BlockBalance['suspect'];
  for (const token of tokensFrom(source, offset)) {
    if (opensBlock(source, token)) open.push(token);
    if (!BLOCK_CLOSERS.has(token.text)) continue;
    const opener = open.pop();
    if (opener !== undefined && indentationAt(source, token.start) < indentationAt(source, opener.start)) {
      suspect ??= { opener, closer: token };
    }
  }
  return { openCount: open.length, suspect };
}
