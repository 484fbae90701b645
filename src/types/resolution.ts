import type { Chunk, Expression, FunctionBody, Goto, Label, Name } from '../syntax/tree.ts';
import type { Type } from './type.ts';

export interface Variable {
  readonly name: string;
  /** Absent for the chunk's own `_ENV`. */
  readonly declaration: Name | undefined;
  /** The declared type; `any` without an annotation. */
  readonly type: Type;
  readonly attribute: 'const' | 'close' | undefined;
  /** A nested function uses it. */
  readonly isCaptured: boolean;
  /** Some statement other than its declaration assigns to it. */
  readonly isReassigned: boolean;
}

export interface FunctionScope {
  /** In order of first use, as the reference numbers them. A chunk has exactly one, `_ENV`. */
  readonly upvalues: readonly Variable[];
  readonly varargType: Type;
  readonly resultTypes: readonly Type[] | undefined;
}

/** What scope analysis and the type rules know about one tree. */
export interface Resolution {
  /** The local that a name declares or uses; nothing for a global. */
  variableOf(name: Name): Variable | undefined;
  /** The `_ENV` in which a global name is looked up. */
  environmentOf(name: Name): Variable;
  scopeOf(definition: FunctionBody | Chunk): FunctionScope;
  labelOf(jump: Goto): Label | undefined;
  /**
   * The type that an expression's first value is guaranteed to have. The compiler leaves out checks on
   * the strength of it, so it rests on annotations and the expression alone, never on inference.
   */
  typeOf(expression: Expression): Type;
}
