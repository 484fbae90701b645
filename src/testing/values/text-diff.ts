/** How two strings differ. */
import { align } from './alignment.ts';
import { quotePart } from './quote.ts';

/** Of one line of text, in bytes. */
export const TEXT_WIDTH = 100;
/** Bytes to show before the first one that differs, when a line is cut. */
const LEAD = 30;
const CONTEXT_LINES = 2;

export function commonPrefixLength(left: string, right: string): number {
  let length = 0;
  while (length < left.length && left[length] === right[length]) length++;
  return length;
}

/** The part of `text` that shows where it departs from `other`. */
export function quoteAgainst(text: string, other: string): string {
  const shared = commonPrefixLength(text, other);
  return quotePart(text, shared < TEXT_WIDTH - LEAD ? 0 : shared - LEAD, TEXT_WIDTH);
}

/** Numbered lines, quoted with their line breaks so that a change of white space shows. */
export function* diffLines(expected: string, actual: string): Generator<string> {
  const [left, right] = [expected, actual].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  const digits = String(Math.max(left.length, right.length)).length;
  const row = (sign: string, lines: string[], index: number, other = ''): string =>
    `${sign}   ${String(index + 1).padStart(digits)} ${quoteAgainst(lines[index], other)}`;

  function* context(start: number, end: number, leading: number, trailing: number): Generator<string> {
    for (let index = start; index < end; index++) {
      const skipped = end - trailing - index;
      if (index === start + leading && skipped > 1) {
        yield `    ... ${skipped} equal lines`;
        index += skipped - 1;
      } else {
        yield row(' ', right, index);
      }
    }
  }

  let done = 0;
  let leading = 0;
  for (const gap of align(left.length, right.length, (one, other) => left[one] === right[other])) {
    const { leftStart, leftEnd, rightStart, rightEnd } = gap;
    const shift = rightStart - leftStart;
    yield* context(done, rightStart, leading, CONTEXT_LINES);
    if (leftEnd - leftStart > 10 && rightEnd - rightStart > 10) {
      // A long run of one side would fill the listing before the other side appears.
      for (let index = leftStart; index < leftEnd || index + shift < rightEnd; index++) {
        if (index < leftEnd && left[index] === right[index + shift]) continue;
        if (index < leftEnd) yield row('-', left, index, right[index + shift]);
        if (index + shift < rightEnd) yield row('+', right, index + shift, left[index]);
      }
    } else {
      for (let index = leftStart; index < leftEnd; index++) yield row('-', left, index, right[index + shift]);
      for (let index = rightStart; index < rightEnd; index++)
        yield row('+', right, index, left[index - shift]);
    }
    done = rightEnd;
    leading = CONTEXT_LINES;
  }
  yield* context(done, right.length, leading, 0);
}
