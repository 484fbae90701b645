/** Where the comments of a file are. The tree has none, so they are scanned between its strings. */
import type { ParsedFile } from '../../src/check/finding.ts';
import type { Span } from '../../src/syntax/tree.ts';
import { walk } from '../../src/syntax/visit.ts';

export interface CommentSpan extends Span {
  readonly text: string;
  readonly isLong: boolean;
  /** No code comes before it on its line. */
  readonly isAlone: boolean;
}

const known = new WeakMap<ParsedFile, readonly CommentSpan[]>();

export function startsLine(text: string, offset: number): boolean {
  let at = offset;
  while (at > 0 && ' \t'.includes(text[at - 1])) at--;
  return at === 0 || '\r\n'.includes(text[at - 1]);
}

function scan({ chunk, source: { text } }: ParsedFile): CommentSpan[] {
  const strings: Span[] = [];
  walk(chunk, (node) => void (node.kind === 'String' && strings.push(node)));
  const comments: CommentSpan[] = [];
  const opening = /--(?:\[(=*)\[|[^\r\n]*)/g;
  let next = 0;
  for (let match = opening.exec(text); match !== null; match = opening.exec(text)) {
    const start = match.index;
    while (next < strings.length && strings[next].end <= start) next++;
    if (next < strings.length && strings[next].start <= start) {
      opening.lastIndex = strings[next].end;
      continue;
    }
    const isLong = match[1] !== undefined;
    if (isLong) {
      const closing = `]${match[1]}]`;
      const at = text.indexOf(closing, start);
      opening.lastIndex = at < 0 ? text.length : at + closing.length;
    }
    const end = opening.lastIndex;
    comments.push({ start, end, text: text.slice(start, end), isLong, isAlone: startsLine(text, start) });
  }
  return comments;
}

/** In the order of the text. */
export function commentSpansOf(file: ParsedFile): readonly CommentSpan[] {
  const comments = known.get(file) ?? scan(file);
  known.set(file, comments);
  return comments;
}

/** The unbroken run of comment lines just above the line of an offset. */
export function commentsAbove(file: ParsedFile, offset: number): CommentSpan[] {
  const { source } = file;
  const comments = commentSpansOf(file);
  let count = 0;
  for (let high = comments.length; count < high;) {
    const middle = (count + high) >> 1;
    if (comments[middle].start < offset) count = middle + 1;
    else high = middle;
  }
  let first = count;
  for (let line = source.lineAt(offset) - 1; first > 0; line--, first--) {
    const { isAlone, start } = comments[first - 1];
    if (!isAlone || source.lineAt(start) !== line) break;
  }
  return comments.slice(first, count);
}
