/** Keywords, names and operators, outside declarations. */
import { groups, NAME, re, token, words, type Rule } from './rule.ts';

const VARIABLE = 'variable.other.readwrite';
const CALL = 'entity.name.function.call';
const ACCESSOR = 'punctuation.accessor';
const BEFORE_ARGUMENTS = re`(?=\s*(?:[({"']|\[=*\[))`;

const OPERAND_KEYWORDS = ['and', 'or', 'not', 'if', 'elseif', 'while', 'until', 'in', 'return'];
const AFTER_OPERATOR = re`(?<=[-+*/%^#&|~<>=,.({\[]|${OPERAND_KEYWORDS.map((word) => re`\b${word}`).join('|')})`;
const CONTINUES_EXPRESSION = re`[+*/%^&|~<>=,.(){}\[\]"']|-(?!-)|:(?!:)|${words('and or then')}`;

/** `defer` is not reserved: it is a name where an operand is due, and where an expression goes on after it. */
const DEFER: Rule[] = [
  { match: re`${AFTER_OPERATOR}\s*\b(defer)\b(?!${BEFORE_ARGUMENTS})`, captures: groups(VARIABLE) },
  token('keyword.control.defer', re`\bdefer\b(?!\s*(?:${CONTINUES_EXPRESSION}))`),
];

export const WORD_RULES: Rule[] = [
  {
    match: re`(::)\s*(${NAME})\s*(::)`,
    captures: groups('punctuation.definition.label', 'entity.name.label', 'punctuation.definition.label'),
  },
  { match: re`\b(goto)\b(?:\s+(${NAME}))?`, captures: groups('keyword.control', 'entity.name.label') },
  ...DEFER,
  token('keyword.control', words('break do else elseif end if in repeat return then until while')),
  token('keyword.operator.logical', words('and or not')),
  token('constant.language', words('nil true false')),
  token('variable.language', re`\.\.\.|${words('self _ENV _G _VERSION')}`),
  token('keyword.operator', re`\.\.|[=~<>]=|<<|>>|//|[-+*/%^#&|~<>=]`),
  { match: re`(:)\s*(${NAME})`, captures: groups(ACCESSOR, 'entity.name.function.method') },
  { match: re`(\.)\s*(${NAME})${BEFORE_ARGUMENTS}`, captures: groups(ACCESSOR, CALL) },
  { match: re`(\.)\s*(${NAME})`, captures: groups(ACCESSOR, 'variable.other.property') },
  token(CALL, NAME + BEFORE_ARGUMENTS),
  token(VARIABLE, NAME),
  token('punctuation.separator', '[,;]'),
];
