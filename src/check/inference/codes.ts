import type { CodeInfo } from '../finding.ts';

export const INFERENCE_CODES = {
  'argument-type': {
    severity: 'error',
    explanation:
      'An argument cannot have the type that its parameter declares. Convert the value, or widen the annotation.',
  },
  'missing-argument': {
    severity: 'error',
    explanation:
      'A call leaves out a parameter whose declared type does not allow nil. Pass it, or mark the parameter optional.',
  },
  'result-type': {
    severity: 'error',
    explanation:
      'A returned value cannot have the declared type of the result. Convert the value, or widen the annotation.',
  },
  'missing-return': {
    severity: 'error',
    explanation:
      'A path ends without a value for a declared result. Return one, raise an error, or mark the result optional.',
  },
  'assignment-type': {
    severity: 'error',
    explanation: 'A variable, field or element is given a value that cannot have its declared type.',
  },
  'possibly-nil': {
    severity: 'error',
    explanation:
      "A value declared as 'T?' is used where nil fails. Test it first, or give a default with 'or'.",
  },
  'index-out-of-bounds': {
    severity: 'error',
    explanation: 'A constant index lies outside an array of fixed length.',
  },
  'annotation-mismatch': {
    severity: 'warning',
    explanation:
      'The code disagrees with a declared type, but the evidence is indirect or the program may work all the same: ' +
      'an argument, a result or a stored value has another type or is left out, or an optional field is used ' +
      'without a test. Mend the code or the comment.',
  },
  'unchecked-nil': {
    severity: 'warning',
    explanation:
      "A value that a comment declares as 'T?' is used or passed on as a 'T', and may be there for a reason that " +
      "the checker cannot see. Test it first, or wrap it in 'assert'.",
  },
  'missing-field': {
    severity: 'warning',
    explanation:
      "A table lacks a field that its class or shape requires. Add it, or mark it optional with '?'.",
  },
  'unknown-field': {
    severity: 'warning',
    explanation: 'A module, a class, a library or a table of options has no field of this name.',
    luacheck: ['143'],
  },
  'invisible-field': {
    severity: 'warning',
    explanation:
      'A private or protected member is used outside its class, or a package member outside its file.',
  },
  'too-many-arguments': {
    severity: 'warning',
    explanation: 'A call passes more arguments than the function has parameters. The rest are dropped.',
  },
  'too-few-results': {
    severity: 'warning',
    explanation:
      "A 'return' leaves out a result that does not allow nil, or a call is asked for a value that it never gives.",
  },
  'too-many-results': {
    severity: 'warning',
    explanation:
      "A 'return' gives more values than the function's comment declares. Declare them, or remove them.",
  },
  'discarded-result': {
    severity: 'warning',
    explanation:
      "The result of a function marked '@nodiscard', or of a library function that has no effect, is not used.",
  },
  deprecated: {
    severity: 'warning',
    explanation: "A function or a field marked '@deprecated' is used.",
  },
  'impossible-comparison': {
    severity: 'warning',
    explanation: "The two sides of '==' or '~=' can never be equal, so the outcome is always the same.",
  },
  'invalid-operand': {
    severity: 'warning',
    explanation:
      "An operator, a numeric loop or a '<close>' variable is given a value that it cannot work on.",
  },
  'format-argument-type': {
    severity: 'warning',
    explanation: "An argument of 'string.format' does not fit its directive.",
  },
  'method-call': {
    severity: 'warning',
    explanation:
      "A method is called with '.', so it gets no 'self', or a plain function with ':', so it gets one.",
  },
  'not-callable': { severity: 'warning', explanation: 'The value that is called is no function.' },
  'not-indexable': {
    severity: 'warning',
    explanation: 'The value that is indexed is nil, a boolean, a number or a function.',
  },
  'unknown-type': {
    severity: 'warning',
    explanation:
      "A comment or an annotation names a type that no file declares. Mend the spelling, or declare it with '---@class'.",
  },
  'unknown-parameter': {
    severity: 'warning',
    explanation: "A '@param' names no parameter of the function below it.",
  },
  'invalid-doc-comment': {
    severity: 'warning',
    explanation:
      'An annotation comment contradicts itself or the code: it leaves a type unclosed, declares a field or a parameter twice, makes a class ' +
      'its own ancestor, or names an operator or a variable that does not exist.',
  },
  'maybe-nil': {
    severity: 'warning',
    explanation:
      "Reported only in strict mode. A result of the library that may be nil, or a value of a bare 'string', " +
      "'closure' or named annotation, is used without a test.",
  },
  'unnarrowed-union': {
    severity: 'warning',
    explanation:
      "Reported only in strict mode. A union is used in a way that fails for some of its members. Test it with 'type' or by its tag.",
  },
} as const satisfies Record<string, CodeInfo>;

export type InferenceCode = keyof typeof INFERENCE_CODES;
