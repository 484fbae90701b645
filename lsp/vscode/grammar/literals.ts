/** Strings and numerals. */
import { re, scope, token, type Rule } from './rule.ts';

const ESCAPE = 'constant.character.escape';
const BYTE = re`25[0-5]|2[0-4]\d|[01]\d\d|\d\d?(?!\d)`;

const ESCAPES: Rule[] = [
  // `\z` skips line breaks too, so the string must not end at one.
  { begin: re`\\z`, beginCaptures: { 0: scope(ESCAPE) }, end: re`(?=\S)` },
  token(ESCAPE, re`\\(?:[abfnrtv\\"'\n]|x\h\h|${BYTE}|u\{(?=\h)0*(?:10\h{4}|\h{0,5})\})`),
  token('invalid.illegal.escape', re`\\.`),
];

function string(kind: string, begin: string, end: string, patterns: Rule[]): Rule {
  return {
    ...scope(`string.quoted.${kind}`),
    begin,
    beginCaptures: { 0: scope('punctuation.definition.string.begin') },
    end,
    endCaptures: { 0: scope('punctuation.definition.string.end') },
    patterns,
  };
}

function numeral(kind: string, prefix: string, digit: string, exponent: string): Rule {
  const mantissa = re`(?:${digit}+(?:\.${digit}*)?|\.${digit}+)`;
  return token(`constant.numeric.${kind}`, re`(?<!\w)${prefix}${mantissa}(?:${exponent}[+-]?\d+)?(?![\h.])`);
}

export const LITERAL_RULES: Rule[] = [
  // An unclosed string ends with its line, so that typing a quote does not recolour the rest of the file.
  string('double', '"', re`"|\n`, ESCAPES),
  string('single', "'", re`'|\n`, ESCAPES),
  string('other.long', re`\[(=*)\[`, re`\]\1\]`, []),
  numeral('hex', '0[xX]', re`\h`, '[pP]'),
  numeral('decimal', '(?!0[xX])', re`\d`, '[eE]'),
  token('invalid.illegal.numeral', re`(?<!\w)\.?\d[\w.]*`),
];
