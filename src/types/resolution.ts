import type { Block, Chunk, Expression, FunctionBody, Goto, Label, Name } from '../syntax/tree.ts';
import type { Guarantee } from './guarantee.ts';

export interface Variable {
  readonly name: string;
  /** Absent for the chunk's own `_ENV`. */
  readonly declaration: Name | undefined;
  /** The declared type; `any` without an annotation. */
  readonly type: Guarantee;
  readonly attribute: 'const' | 'close' | undefined;
  /** A nested function uses it. */
  readonly isCaptured: boolean;
  /** Some statement other than its declaration assigns to it. */
  readonly isReassigned: boolean;
  /** The variable of the same name that it hides. */
  readonly shadowed: Variable | undefined;
  /** The function that declares it; absent for the chunk's own `_ENV`. */
  readonly owner: FunctionScope | undefined;
  /** The block in which it is visible. Parameters and loop variables belong to the body. */
  readonly block: Block | undefined;
  /** Where its scope starts: after the statement that declares it, or at the start of its block. */
  readonly visibleFrom: number;
}

export interface FunctionScope {
  /** Absent for the main chunk. */
  readonly definition: FunctionBody | undefined;
  /** In order of first use, as the reference numbers them. A chunk has exactly one, `_ENV`. */
  readonly upvalues: readonly Variable[];
  readonly varargType: Guarantee;
  readonly resultTypes: readonly Guarantee[] | undefined;
}

/** What scope analysis and the type rules know about one tree. */
export interface Resolution {
  /** The local that a name declares or uses; nothing for a global. */
  variableOf(name: Name): Variable | undefined;
  /** The `_ENV` in which a global name is looked up. */
  environmentOf(name: Name): Variable;
  /** Every named local, in the order in which they come into scope. */
  readonly variables: readonly Variable[];
  scopeOf(definition: FunctionBody | Chunk): FunctionScope;
  labelOf(jump: Goto): Label | undefined;
  /**
   * The type that an expression's first value is guaranteed to have. The compiler leaves out checks on
   * the strength of it, so it rests on annotations and the expression alone, never on inference.
   */
  typeOf(expression: Expression): Guarantee;
}
