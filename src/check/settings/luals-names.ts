/**
 * Our codes for each diagnostic of lua-language-server (LuaLS) and of EmmyLua. A name that is missing here has no
 * counterpart. `annotation-mismatch` follows the three codes for mismatches through its `formerCodes`.
 */
const UNUSED_LOCALS = ['unused-variable', 'unused-argument', 'unused-loop-variable', 'unused-placeholder'];
const CREATED_GLOBALS = ['accidental-global', 'implicit-global'];
const DOC_COMMENT = ['invalid-doc-comment'];

/** By the groups that LuaLS's settings can name. */
const LUALS: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  ambiguity: { 'ambiguity-1': ['ambiguous-default'], 'count-down-loop': ['reversed-loop'] },
  conventions: { 'global-element': CREATED_GLOBALS },
  duplicate: { 'duplicate-index': ['duplicate-key'] },
  global: {
    'lowercase-global': CREATED_GLOBALS,
    'undefined-global': ['undefined-global', 'optional-global'],
  },
  luadoc: {
    'circle-doc-class': DOC_COMMENT,
    'doc-field-no-class': DOC_COMMENT,
    'duplicate-doc-alias': DOC_COMMENT,
    'duplicate-doc-field': DOC_COMMENT,
    'duplicate-doc-param': DOC_COMMENT,
    'undefined-doc-class': ['unknown-type'],
    'undefined-doc-name': ['unknown-type'],
    'undefined-doc-param': ['unknown-parameter'],
    'unknown-cast-variable': DOC_COMMENT,
    'unknown-operator': DOC_COMMENT,
  },
  redefined: { 'redefined-local': ['redefined-local', 'shadowed-local'] },
  strict: {
    // LuaLS also calls deprecated what the chosen version of Lua lacks.
    deprecated: ['deprecated', 'unsupported-feature'],
    'discard-returns': ['discarded-result'],
    invisible: ['invisible-field'],
  },
  'type-check': {
    'assign-type-mismatch': ['assignment-type'],
    'cast-local-type': ['assignment-type'],
    'inject-field': ['unknown-field'],
    'need-check-nil': ['possibly-nil', 'unchecked-nil', 'maybe-nil'],
    'param-type-mismatch': ['argument-type', 'format-argument-type', 'unnarrowed-union'],
    'return-type-mismatch': ['result-type'],
    'undefined-field': ['unknown-field'],
  },
  unbalanced: {
    'missing-fields': ['missing-field'],
    'missing-parameter': ['missing-argument'],
    'missing-return': ['missing-return'],
    'missing-return-value': ['missing-return', 'too-few-results'],
    'redundant-parameter': ['too-many-arguments'],
    'redundant-return-value': ['too-many-results'],
    'redundant-value': ['unbalanced-assignment'],
    'unbalanced-assignments': ['unbalanced-assignment'],
  },
  unused: {
    'code-after-break': ['unreachable-code'],
    'unreachable-code': ['unreachable-code'],
    'unused-function': ['unused-function'],
    'unused-label': ['unused-label'],
    'unused-local': [...UNUSED_LOCALS, 'unused-function', 'unused-value'],
    'unused-vararg': ['unused-argument'],
  },
};

/** The names that only EmmyLua has. */
const EMMYLUA: Readonly<Record<string, readonly string[]>> = {
  'access-invisible': ['invisible-field'],
  'annotation-usage-error': DOC_COMMENT,
  'call-non-callable': ['not-callable'],
  'doc-syntax-error': DOC_COMMENT,
  'duplicate-type': DOC_COMMENT,
  'enum-value-mismatch': ['impossible-comparison'],
  'global-in-non-module': CREATED_GLOBALS,
  'type-not-found': ['unknown-type'],
  'unnecessary-if': ['impossible-comparison'],
  unused: [...UNUSED_LOCALS, 'unused-function', 'unused-value'],
};

export const LUALS_NAMES: ReadonlyMap<string, readonly string[]> = new Map(
  [...Object.values(LUALS), EMMYLUA].flatMap((names) => Object.entries(names)),
);

/** The names of the diagnostics in each of LuaLS's groups. */
export const LUALS_GROUPS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries(LUALS).map(([group, names]) => [group, Object.keys(names)]),
);
