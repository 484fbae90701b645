/** The comments of a file, with their dashes. */
import type { ParsedFile } from '../../src/check/finding.ts';
import type { Span } from '../../src/syntax/tree.ts';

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

/** In the order of the text. */
export function commentSpansOf(file: ParsedFile): readonly CommentSpan[] {
  const comments =
    known.get(file) ??
    file.chunk.comments.map((comment) => ({
      ...comment,
      text: file.source.text.slice(comment.start, comment.end),
    }));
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
