import type { CodeInfo, Finding } from '../finding.ts';

const CODES = {
  'undefined-global': {
    severity: 'warning',
    explanation:
      'A name is read that is no local, and that neither the library nor any file of the project provides, so its ' +
      'value is nil. Mend the spelling, or ' +
      'declare the global with a preset, `globals` in ravic.json or a `-- ravic: globals` comment.',
    luacheck: ['112', '113'],
  },
  'optional-global': {
    severity: 'hint',
    explanation:
      'An unknown global is read by code that tests whether it exists, as in `unpack or table.unpack`, ' +
      'or that loads a module only for its effect. Or the project makes globals with `_G[name] = value`. Declare it if that is meant.',
    luacheck: ['112', '113'],
  },
  'accidental-global': {
    severity: 'warning',
    explanation:
      'An assignment or a `function` statement creates a global, which every other file then shares. ' +
      'Add `local`, or write `_G.name` if that is meant.',
    luacheck: ['111'],
  },
  'implicit-global': {
    severity: 'hint',
    explanation:
      'A global is used that only an assignment in this file creates, or that lives in an environment ' +
      "of the file's own, as `module`, `setfenv` or more than ten different unknown names suggest, or " +
      'that belongs to a host and has been reported once. Make it a local, or declare it.',
    luacheck: ['111', '112', '113'],
  },
  'read-only-global': {
    severity: 'warning',
    explanation: 'A global that is declared read-only is assigned. Use a local, or declare it as writable.',
    luacheck: ['121'],
  },
  'unused-variable': {
    severity: 'warning',
    explanation: 'A local is never read. Remove it, or start its name with `_`.',
    luacheck: ['211', '231', '241'],
    isUnnecessary: true,
  },
  'unused-function': {
    severity: 'warning',
    explanation: 'A local function is never used, except by itself or by other unused functions. Remove it.',
    luacheck: ['211'],
    isUnnecessary: true,
  },
  'unused-argument': {
    severity: 'hint',
    explanation: 'A parameter is never read. Remove it, or start its name with `_`.',
    luacheck: ['212', '232'],
    isUnnecessary: true,
  },
  'unused-loop-variable': {
    severity: 'hint',
    explanation: 'A variable of a `for` loop is never read. Name it `_`.',
    luacheck: ['213', '233'],
    isUnnecessary: true,
  },
  'unused-placeholder': {
    severity: 'hint',
    explanation:
      'An unused name seems to be there on purpose: it starts with `_`, is the `self` of a method, or ' +
      'holds the place of a result before one that is used. Name it `_`.',
    luacheck: ['211', '212', '213', '221', '231', '232', '233', '241'],
    isUnnecessary: true,
  },
  'unused-value': {
    severity: 'hint',
    explanation:
      'A value is stored in a local, and no path reads it before it is replaced or goes out of scope.',
    luacheck: ['311', '312', '313'],
    isUnnecessary: true,
  },
  'unused-label': {
    severity: 'warning',
    explanation: 'No `goto` jumps to a label. Remove it.',
    luacheck: ['521'],
    isUnnecessary: true,
  },
  'never-set': {
    severity: 'warning',
    explanation: 'A local is read but never given a value, so it is always nil. Assign it, or write `nil`.',
    luacheck: ['221'],
  },
  'unreachable-code': {
    severity: 'warning',
    explanation:
      'No path leads to a statement, since all before it return, jump or loop for ever. Remove it, or mend the exit.',
    luacheck: ['511'],
    isUnnecessary: true,
  },
  'duplicate-key': {
    severity: 'warning',
    explanation: 'A table constructor sets one key twice, and one value is lost. Rename or remove one.',
    luacheck: ['314'],
  },
  'unbalanced-assignment': {
    severity: 'warning',
    explanation:
      'An assignment has values that are thrown away, or targets that silently become nil. Give each target one value.',
    luacheck: ['531', '532'],
  },
  'invalid-format': {
    severity: 'warning',
    explanation:
      'The template of `string.format` has a specifier that raises an error. A percent sign is `%%`.',
  },
  'format-argument-count': {
    severity: 'warning',
    explanation: '`string.format` gets more or fewer values than its template has specifiers.',
  },
  'invalid-pattern': {
    severity: 'warning',
    explanation: 'A pattern is malformed. To match one of `^$()%.[]*+-?` itself, put `%` before it.',
  },
  'invalid-replacement': {
    severity: 'warning',
    explanation:
      'The replacement of `gsub` has a `%` that is followed by neither `%` nor the number of a capture.',
  },
  'reversed-loop': {
    severity: 'warning',
    explanation: 'A numeric `for` loop is written to count down, but its step is 1. Add the step `-1`.',
    luacheck: ['571'],
  },
  'ambiguous-default': {
    severity: 'warning',
    explanation:
      'In `x or 0 + 1`, the sum is part of the default, since `or` binds less tightly. Write `(x or 0) + 1`.',
  },
  'unsupported-feature': {
    severity: 'warning',
    explanation:
      'The file uses syntax or a part of the library that its dialect of Lua lacks. Do without it, or name the ' +
      'right dialect in `presets`.',
    luacheck: ['113', '143'],
  },
  'redefined-local': {
    severity: 'off',
    explanation:
      'A local has the name of an earlier one in the same block. Rename it, or assign to the first.',
    luacheck: ['411', '412', '413'],
  },
  'shadowed-local': {
    severity: 'off',
    explanation: 'A local hides one of an enclosing block or function. Rename it.',
    luacheck: ['421', '422', '423', '431', '432', '433'],
  },
} as const satisfies Record<string, CodeInfo>;

export type LintCode = keyof typeof CODES;
export type Lint = Finding<LintCode>;

export const LINT_CODES: Record<string, CodeInfo> = CODES;
