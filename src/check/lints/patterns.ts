/** The syntax of patterns and of the replacements of `gsub`. */
import { countOf, quoted } from './local-mistakes.ts';

const MAX_CAPTURES = 32;

/** The offset after the set that opens at `start`, or -1. Its first member may be a bracket. */
function endOfSet(pattern: string, start: number): number {
  let at = pattern[start + 1] === '^' ? start + 2 : start + 1;
  do {
    if (at >= pattern.length) return -1;
    at += pattern[at] === '%' ? 2 : 1;
  } while (pattern[at] !== ']');
  return at + 1;
}

function isDigit(character: string): boolean {
  return character >= '0' && character <= '9';
}

/** The number of captures, or what is wrong. */
export function analysePattern(pattern: string): number | string {
  const open: number[] = [];
  let captureCount = 0;
  let at = 0;
  while (at < pattern.length) {
    const character = pattern[at++];
    if (character === '(') {
      open.push(++captureCount);
      if (captureCount > MAX_CAPTURES) return `more than ${MAX_CAPTURES} captures`;
    } else if (character === ')') {
      if (open.pop() === undefined) return "')' closes no capture";
    } else if (character === '[') {
      at = endOfSet(pattern, at - 1);
      if (at < 0) return "'[' has no closing ']'";
    } else if (character === '%') {
      const escaped = pattern.charAt(at++);
      if (escaped === '') return "it ends with '%'";
      if (escaped === 'f' && pattern[at] !== '[') return "'%f' needs a set in brackets after it";
      if (escaped === 'b' && (at += 2) > pattern.length) return "'%b' needs two delimiters after it";
      const index = Number(escaped);
      if (isDigit(escaped) && (index === 0 || index > captureCount || open.includes(index))) {
        return `'%${escaped}' refers to no finished capture`;
      }
    }
  }
  return open.length > 0 ? "'(' has no closing ')'" : captureCount;
}

/** `captureCount` is absent where the pattern is not known. With `escapesAnything`, as in Lua 5.1, `%;` is just `;`. */
export function replacementProblem(
  replacement: string,
  captureCount: number | undefined,
  escapesAnything: boolean,
): string | undefined {
  for (let at = replacement.indexOf('%'); at >= 0; at = replacement.indexOf('%', at + 2)) {
    const escaped = replacement.charAt(at + 1);
    if (escaped === '%' || (escapesAnything && escaped !== '' && !isDigit(escaped))) continue;
    if (!isDigit(escaped)) return `${quoted(`%${escaped}`)} is no escape`;
    // Without captures, `%1` is the whole match.
    if (captureCount !== undefined && Number(escaped) > Math.max(captureCount, 1)) {
      return `it uses '%${escaped}', but the pattern has ${countOf(captureCount, 'capture')}`;
    }
  }
  return undefined;
}
