/**
 * Declarations and casts: the only places where a type can stand. `x: integer` and `obj:method` look alike, so
 * a colon starts an annotation inside these regions, and a method call everywhere else.
 */
import { COMMENTS, groups, KEYWORD, NAME, phrase, re, scope, token, words, type Rule } from './rule.ts';

/** Deeper type arguments are coloured as an expression. */
const MAX_TYPE_DEPTH = 6;
const COLON = ':(?!:)';
const COMMA = 'punctuation.separator.comma';
const BUILT_IN_TYPE = words('integer int number double boolean bool string closure table array any');

function typeArguments(depth: number): string {
  const nested = depth > 1 ? `|${typeArguments(depth - 1)}` : '';
  return re`<(?:[\w\s.,?\[\]]${nested})*+>`;
}

const TYPE = re`${NAME}(?:\s*\.\s*${NAME})*(?:\s*${typeArguments(MAX_TYPE_DEPTH)})?(?:\s*(?:\[\s*\]|\?))*`;

const TYPE_PARTS: Rule[] = [
  token('support.type.primitive', re`(?<!\.)${BUILT_IN_TYPE}(?!\.)`),
  token('entity.name.type', NAME),
  token('keyword.operator.optional', re`\?`),
  token('punctuation.definition.type', re`[<>\[\].,]`),
];

function typeAfter(name: string, begin: string): Rule {
  return phrase({
    begin,
    beginCaptures: { 0: scope(name) },
    end: `(${TYPE})`,
    endCaptures: groups({ ...scope('meta.type'), patterns: TYPE_PARTS }),
  });
}

const ANNOTATION = typeAfter('punctuation.separator.annotation', COLON);

const BINDINGS = phrase({
  begin: `(?=${words('local for')})`,
  patterns: [
    phrase({
      begin: re`\b(local)\b|\b(for)\b|(,)`,
      beginCaptures: groups('storage.modifier.local', 'keyword.control', COMMA),
      end: `(${NAME})`,
      endCaptures: groups('variable.other.declaration'),
    }),
    token('storage.modifier.attribute', re`<\s*(?:const|close)\s*>`),
    token('invalid.illegal.attribute', re`<\s*\w+\s*>`),
    ANNOTATION,
  ],
});

const PARAMETERS: Rule = {
  // Anchored, because the body may start with a parenthesis too.
  begin: re`(?:\G|^\s*)(\()`,
  beginCaptures: groups('punctuation.definition.parameters.begin'),
  // A keyword ends a list that is still being typed.
  end: re`(?=\)|${KEYWORD})`,
  patterns: [COMMENTS, ANNOTATION, token('variable.parameter', re`${NAME}|\.\.\.`), token(COMMA, ',')],
};

const RESULTS = phrase({
  begin: re`\)`,
  beginCaptures: { 0: scope('punctuation.definition.parameters.end') },
  patterns: [ANNOTATION, typeAfter(COMMA, ',')],
});

const FUNCTION = phrase({
  begin: re`\b(function)\b\s*((?:${NAME}\s*[.:]\s*)*)(${NAME})?\s*`,
  beginCaptures: groups(
    'keyword.control.function',
    { patterns: [token('variable.other.object', NAME), token('punctuation.accessor', '[.:]')] },
    'entity.name.function',
  ),
  patterns: [PARAMETERS, RESULTS],
});

export const DECLARATION_RULES: Rule[] = [BINDINGS, FUNCTION, typeAfter('keyword.operator.cast', '@')];
