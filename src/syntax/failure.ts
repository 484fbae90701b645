/**
 * What the parser records where the text is wrong: only offsets, to be worded afterwards.
 * The token that the reference would complain about is the first one at or after `offset`.
 */
export type Failure = MissingToken | MisusedExpression | PlainFailure;

export interface MissingToken {
  readonly kind: 'missing-token';
  readonly offset: number;
  readonly token: string;
  /** The grammar rule that required the token. */
  readonly rule: string;
  /** The start of the node that the token belongs to. */
  readonly nodeStart: number;
  readonly isAfterReturn: boolean;
}

/** An expression, from `start` to `offset`, that the grammar admits but its place does not. */
export interface MisusedExpression {
  readonly kind: 'not-a-statement' | 'not-assignable';
  readonly offset: number;
  readonly start: number;
}

export interface PlainFailure {
  readonly kind:
    | 'missing-expression'
    | 'missing-arguments'
    | 'missing-parameter'
    | 'missing-loop-range'
    | 'stray-token'
    | 'too-deep';
  readonly offset: number;
}
