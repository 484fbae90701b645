/** Comments, with the documentation annotations and the checker's directives in them. */
import { groups, re, scope, token, type Rule } from './rule.ts';

const TAG = 'storage.type.annotation';
const BRACKETED = re`<[^>]*>+|\([^)]*\)+|\{[^}]*\}+|\[[^\]]*\]|"[^"]*"|'[^']*'`;
const TYPE_PART = re`(?:[\w.?]|${BRACKETED})++`;

/** A space ends the type and starts the description, unless it is beside `|` or after `:` or `,`. */
const TYPE = re`${TYPE_PART}(?:(?:\s*\||[:,])\s*${TYPE_PART})*`;

const ANNOTATIONS: Rule[] = [
  {
    match: re`\G\s*(@(?:param|field|cast))\s+(?:(public|protected|private|package)\s+)?([\w.]+\??|\[[^\]]*\])\s*(${TYPE})?`,
    captures: groups(TAG, 'storage.modifier', 'variable.parameter', 'entity.name.type'),
  },
  {
    match: re`\G\s*(@alias)\s+([\w.]+)\s*(${TYPE})?`,
    captures: groups(TAG, 'entity.name.type', 'entity.name.type'),
  },
  {
    match: re`\G\s*(@(?:type|return|vararg|class|enum|generic|overload)|\|)\s+(${TYPE})`,
    captures: groups(TAG, 'entity.name.type'),
  },
  { match: re`\G\s*(@\w+)`, captures: groups(TAG) },
];

const PUNCTUATION = { 0: scope('punctuation.definition.comment') };

export const COMMENT_RULES: Rule[] = [
  {
    ...scope('comment.block'),
    begin: re`--\[(=*)\[`,
    beginCaptures: PUNCTUATION,
    end: re`\]\1\]`,
    endCaptures: PUNCTUATION,
  },
  {
    ...scope('comment.line.documentation'),
    begin: '---(?!-)',
    beginCaptures: PUNCTUATION,
    end: '$',
    patterns: ANNOTATIONS,
  },
  {
    ...scope('comment.line.double-dash'),
    begin: '--',
    beginCaptures: PUNCTUATION,
    end: '$',
    patterns: [token('keyword.other.directive', re`\G\s*ravic:\s*[a-z-]+`)],
  },
];
