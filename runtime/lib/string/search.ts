/** `string.find`, `string.match` and `string.gmatch`. */
import { Native } from '../../values/functions.ts';
import { isTruthy, NO_VALUES, type Value } from '../../values/value.ts';
import type { Results } from '../../vm/suspension.ts';
import { checkString, optIndex } from '../arguments.ts';
import type { Matchers } from './matcher.ts';
import { absolutePosition } from './positions.ts';

/** `find` takes a pattern without these as plain text, even one with a stray closing parenthesis. */
const SPECIAL_CHARACTER = /[$%(*+\-.?[^]/;

export function find(matchers: Matchers, args: Value[]): Results {
  const subject = checkString(args, 1);
  const pattern = checkString(args, 2);
  const from = startOffset(args, subject);
  if (from > subject.length) return undefined;
  if ((args.length > 3 && isTruthy(args[3])) || isPlainText(pattern)) {
    const start = subject.indexOf(pattern, from);
    return start < 0 ? undefined : [start + 1, start + pattern.length];
  }
  const matcher = matchers.get(pattern);
  if (!matcher.search(subject, from)) return undefined;
  return matcher.appendCaptures(subject, [matcher.start + 1, matcher.end], 0);
}

export function match(matchers: Matchers, args: Value[]): Results {
  const subject = checkString(args, 1);
  const matcher = matchers.get(checkString(args, 2));
  const from = startOffset(args, subject);
  return from <= subject.length && matcher.search(subject, from) ? matcher.results(subject) : undefined;
}

export function gmatch(matchers: Matchers, args: Value[]): Native {
  const subject = checkString(args, 1);
  const pattern = checkString(args, 2);
  // An anchor would end the loop at once, so here a leading caret stands for itself.
  const matcher = matchers.get(pattern.startsWith('^') ? `%${pattern}` : pattern);
  let previousEnd = -1;
  const nextMatch = (): Results => {
    const isFound = previousEnd < 0 ? matcher.search(subject, 0) : matcher.searchAfter(subject, previousEnd);
    if (!isFound) return NO_VALUES;
    previousEnd = matcher.end;
    return matcher.results(subject);
  };
  return new Native('string.gmatch.next', nextMatch, [subject, pattern]);
}

function startOffset(args: Value[], subject: string): number {
  return Math.max(absolutePosition(optIndex(args, 3, 1), subject.length) - 1, 0);
}

/** Most patterns show what they are by their first character, which spares running the expression. */
export function isPlainText(pattern: string): boolean {
  const first = pattern.charAt(0);
  return first !== '^' && first !== '%' && first !== '[' && !SPECIAL_CHARACTER.test(pattern);
}
