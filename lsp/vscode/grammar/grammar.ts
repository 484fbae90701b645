/** The TextMate grammar. Where two rules match at the same place, the earlier one wins. */
import { COMMENT_RULES } from './comments.ts';
import { DECLARATION_RULES } from './declarations.ts';
import { LITERAL_RULES } from './literals.ts';
import { COMMENTS, re, token } from './rule.ts';
import { WORD_RULES } from './words.ts';

export const GRAMMAR = {
  name: 'Ravi',
  scopeName: 'source.ravi',
  patterns: [
    token('comment.line.shebang', re`\A#.*`),
    COMMENTS,
    ...LITERAL_RULES,
    ...DECLARATION_RULES,
    ...WORD_RULES,
  ],
  repository: { comments: { patterns: COMMENT_RULES } },
};
