/** The types of the language. `allowsNil` is set by `T?`, and always for `string`, `closure` and names. */
export type Type = SimpleType | TableType | NamedType;

export interface SimpleType {
  readonly kind:
    | 'any'
    | 'nil'
    | 'boolean'
    | 'integer'
    | 'number'
    | 'string'
    | 'closure'
    | 'integer[]'
    | 'number[]';
  readonly allowsNil: boolean;
}

/** Plain `table` has `any` keys and values. */
export interface TableType {
  readonly kind: 'table';
  readonly allowsNil: boolean;
  readonly key: Type;
  readonly value: Type;
}

/** A value whose metatable is registered under `name`. */
export interface NamedType {
  readonly kind: 'named';
  readonly allowsNil: boolean;
  readonly name: string;
}
