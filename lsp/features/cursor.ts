/** What the text says about a position. Tokens still tell where a tree of half-typed code does not. */
import type { Source } from '../../src/syntax/source.ts';
import { type Token, tokensFrom } from '../../src/syntax/tokens.ts';
import type { Chunk, Span } from '../../src/syntax/tree.ts';
import { childrenOf, type Node } from '../../src/syntax/visit.ts';
import { KEYWORDS } from '../../src/syntax/keywords.ts';

export interface Cursor {
  readonly offset: number;
  readonly tokens: readonly Token[];
  /** The index of the last token before the word or string under the cursor; -1 at the start of the file. */
  readonly before: number;
  /** Where that word or string starts; the offset itself between tokens. */
  readonly start: number;
  readonly inside: 'code' | 'comment' | 'string' | 'number';
}

const WORD = /^[A-Za-z_]\w*$/;
const CLOSED_STRING = /^(?:(["'])(?:\\[^]|[^\\])*\1|\[(=*)\[[^]*\]\2\])$/;
const COMMENT = /--\[(=*)\[[^]*?(\]\1\]|$)|--[^\r\n]*/g;

const scanned = new WeakMap<Source, readonly Token[]>();

export function isName(text: string): boolean {
  return WORD.test(text) && !KEYWORDS.has(text);
}

export function tokensOf(source: Source): readonly Token[] {
  // The scanner gives an unclosed long comment as a token.
  const tokens =
    scanned.get(source) ?? [...tokensFrom(source, 0)].filter(({ text }) => !text.startsWith('--'));
  scanned.set(source, tokens);
  return tokens;
}

/** The index of the last token that starts before an offset, or -1. */
export function indexBefore(tokens: readonly Token[], offset: number): number {
  let [low, high] = [0, tokens.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tokens[middle].start < offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** `gap` runs from the end of a token to the cursor, so it holds only blanks and comments. */
function endsInComment(gap: string): boolean {
  const last = [...gap.matchAll(COMMENT)].at(-1);
  return last !== undefined && last.index + last[0].length === gap.length && !last[2];
}

export function cursorAt(source: Source, offset: number): Cursor {
  const tokens = tokensOf(source);
  const index = indexBefore(tokens, offset);
  const { start, end, text }: Token = tokens[index] ?? { start: 0, end: 0, text: '' };
  const within = { offset, tokens, before: index - 1, start };
  if (offset <= end) {
    if (WORD.test(text)) return { ...within, inside: 'code' };
    if (/^\.?\d/.test(text)) return { ...within, inside: 'number' };
    if (/^(?:["']|\[=*\[)/.test(text) && (offset < end || !CLOSED_STRING.test(text)))
      return { ...within, inside: 'string' };
  }
  const inside = endsInComment(source.text.slice(end, offset)) ? 'comment' : 'code';
  return { offset, tokens, before: index, start: offset, inside };
}

/** The text of the token `distance` places before the cursor's word; empty before the first. */
export function textBefore({ tokens, before }: Cursor, distance = 1): string {
  return tokens[before + 1 - distance]?.text ?? '';
}

/** The innermost node that a token is part of: the call for its `(`, the field access for its `.`. */
export function ownerOf(chunk: Chunk, token: Span): Node {
  const covers = ({ start, end }: Span): boolean => start <= token.start && token.end <= end;
  let owner: Node = chunk;
  for (let node: Node | undefined = chunk; node !== undefined; node = childrenOf(node).find(covers))
    owner = node;
  return owner;
}
