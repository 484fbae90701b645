import type { Span } from './tree.ts';

/** Every kind of error, by its stable code, with the stage that finds it. */
export const DIAGNOSTIC_CODES = {
  'unfinished-string': 'syntax',
  'unfinished-comment': 'syntax',
  'invalid-escape': 'syntax',
  'invalid-long-bracket': 'syntax',
  'malformed-number': 'syntax',
  'invalid-character': 'syntax',
  'foreign-operator': 'syntax',
  'embedded-c': 'syntax',
  'expected-token': 'syntax',
  'expected-expression': 'syntax',
  'unexpected-token': 'syntax',
  'unclosed-block': 'syntax',
  'unclosed-bracket': 'syntax',
  'code-after-return': 'syntax',
  'incomplete-statement': 'syntax',
  'invalid-target': 'syntax',
  'break-outside-loop': 'scope',
  'undefined-label': 'scope',
  'duplicate-label': 'scope',
  'jump-into-scope': 'scope',
  'vararg-outside-function': 'scope',
  'too-many-locals': 'scope',
  'too-many-upvalues': 'scope',
  'too-many-registers': 'scope',
  'too-deeply-nested': 'scope',
  'unknown-attribute': 'declaration',
  'multiple-close': 'declaration',
  'assignment-to-const': 'declaration',
  'invalid-annotation': 'declaration',
  'missing-initializer': 'declaration',
  'type-mismatch': 'type',
} as const;

export type DiagnosticCode = keyof typeof DIAGNOSTIC_CODES;

/** Another place in the same source that explains the error. */
export interface Note {
  readonly range: Span;
  readonly message: string;
}

export interface Suggestion {
  readonly message: string;
  /** Present when the fix is mechanical. */
  readonly edit?: { readonly range: Span; readonly text: string };
}

/** An error as `load` words it. Programs match on these, so they follow the reference implementation. */
export interface LoadError {
  /** How far a one-pass compiler has read when it notices; `load` reports the error with the lowest. */
  readonly noticedAt: number;
  readonly line: number;
  readonly message: string;
}

/** Messages quote the source, so they are byte strings too. */
export interface Diagnostic {
  readonly code: DiagnosticCode;
  readonly range: Span;
  readonly message: string;
  readonly notes?: readonly Note[];
  readonly suggestion?: Suggestion;
  readonly loadError: LoadError;
}
