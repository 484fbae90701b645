/** What a block of annotation comments says of the code below it. */
import type { Span } from '../../syntax/tree.ts';
import type { Signature, Slot, Type, TypeParameter, Visibility } from '../../types/type.ts';

/** `---@cast name T`, or a list of `+T` and `-T`. */
export interface Cast {
  /** A variable, then fields of it. */
  readonly path: readonly string[];
  readonly range: Span;
  readonly steps: readonly { readonly action: '=' | '+' | '-'; readonly type: Type }[];
}

export interface DocumentedParameter {
  readonly slot: Slot;
  /** Of its name in the comment. */
  readonly range: Span;
}

export class DocBlock {
  readonly parameters = new Map<string, DocumentedParameter>();
  readonly results: Slot[] = [];
  restResult: Type | undefined = undefined;
  readonly overloads: Signature[] = [];
  readonly typeParameters: TypeParameter[] = [];
  /** From `---@type`, one for each variable. */
  readonly variables: Slot[] = [];
  /** The class or the enum that the next table is. */
  boundType:
    | {
        readonly kind: 'class' | 'enum';
        readonly name: string;
        readonly typeParameters: readonly TypeParameter[];
      }
    | undefined = undefined;
  /** From `---@module`. */
  module: string | undefined = undefined;
  visibility: Visibility | undefined = undefined;
  deprecation: string | undefined = undefined;
  isNodiscard = false;

  constructor(readonly range: Span) {}
}
