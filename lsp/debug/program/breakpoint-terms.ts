/** The small languages of hit counts and log messages. */
import { Refusal } from '../messages.ts';

const HIT_TESTS: Readonly<Record<string, (hits: number, count: number) => boolean>> = {
  '==': (hits, count) => hits === count,
  '>': (hits, count) => hits > count,
  '>=': (hits, count) => hits >= count,
  '<': (hits, count) => hits < count,
  '<=': (hits, count) => hits <= count,
  '%': (hits, count) => hits % count === 0,
};

export function hitTest(text = ''): (hits: number) => boolean {
  if (text.trim() === '') return () => true;
  const match = /^\s*(==|[<>]=?|%)?\s*(\d+)\s*$/.exec(text);
  if (match === null)
    throw new Refusal('a hit count is a whole number, alone or after ==, >, >=, <, <= or %');
  const [, operator = '==', count] = match;
  return (hits) => HIT_TESTS[operator](hits, Number(count));
}

/** Text, and then the value of an expression. */
export interface LogPart {
  readonly text: string;
  readonly expression?: string;
}

export function parseLogMessage(message: string): LogPart[] {
  const parts: LogPart[] = [];
  let start = 0;
  for (let open; (open = message.indexOf('{', start)) >= 0;) {
    const close = closingBrace(message, open);
    parts.push({ text: message.slice(start, open), expression: message.slice(open + 1, close) });
    start = close + 1;
  }
  return [...parts, { text: message.slice(start) }];
}

/** An expression may have braces of its own, in constructors and in strings. */
function closingBrace(message: string, open: number): number {
  let depth = 0;
  for (const token of message.slice(open).matchAll(/[{}]|(["'])(?:\\.|(?!\1)[^\\])*\1/g)) {
    if (token[0] === '{') depth++;
    else if (token[0] === '}' && --depth === 0) return open + token.index;
  }
  throw new Refusal("a '{' in the message has no '}'");
}
