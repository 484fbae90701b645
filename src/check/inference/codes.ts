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
      'The code disagrees with a comment that is often looser than the program: an optional field is ' +
      "used without a test, a value inside an element has another type, or the type is written as 'T: " +
      "text' for a documentation generator. Mend the code or the comment.",
  },
  'unknown-field': {
    severity: 'warning',
    explanation: 'A module or a library has no field of this name.',
    luacheck: ['143'],
  },
  'too-many-arguments': {
    severity: 'warning',
    explanation: 'A call passes more arguments than the function has parameters. The rest are dropped.',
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
} as const satisfies Record<string, CodeInfo>;

export type InferenceCode = keyof typeof INFERENCE_CODES;
