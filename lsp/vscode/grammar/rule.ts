/** The shape of a TextMate rule, and the pieces that the rules share. Patterns are Oniguruma's. */
import { KEYWORDS } from '../../../src/syntax/keywords.ts';

export type Captures = Record<number, Rule>;

export interface Rule {
  readonly name?: string;
  readonly include?: string;
  readonly match?: string;
  readonly captures?: Captures;
  readonly begin?: string;
  readonly beginCaptures?: Captures;
  readonly end?: string;
  readonly endCaptures?: Captures;
  readonly applyEndPatternLast?: boolean;
  readonly patterns?: readonly Rule[];
}

export const re = String.raw;

/** Any of these space-separated words, whole. */
export function words(list: string): string {
  return re`\b(?:${list.replaceAll(' ', '|')})\b`;
}

export const KEYWORD = words([...KEYWORDS].join(' '));
export const NAME = re`\b(?!${KEYWORD})[A-Za-z_]\w*+`;
export const COMMENTS: Rule = { include: '#comments' };

export function scope(name: string): Rule {
  return { name: `${name}.ravi` };
}

export function token(name: string, match: string): Rule {
  return { ...scope(name), match };
}

/** Gives the groups of a pattern their scopes or rules, in order. */
export function groups(...parts: (string | Rule)[]): Captures {
  return Object.fromEntries(parts.map((part, i) => [i + 1, typeof part === 'string' ? scope(part) : part]));
}

/** A region that lasts, across lines and comments, until something comes that its patterns do not take. */
export function phrase(rule: Rule): Rule {
  return {
    ...rule,
    end: rule.end === undefined ? re`(?=\S)` : re`${rule.end}|(?=\S)`,
    applyEndPatternLast: true,
    patterns: [COMMENTS, ...(rule.patterns ?? [])],
  };
}
