/** The types of the language. `allowsNil` is set by `T?`, and always for `string`, `closure` and names. */
export type Type = SimpleType | TableType | NamedType;

export interface SimpleType {
  readonly kind:
    'any' | 'nil' | 'boolean' | 'integer' | 'number' | 'string' | 'closure' | 'integer[]' | 'number[]';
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

export const ANY: Type = { kind: 'any', allowsNil: true };
export const NIL: Type = { kind: 'nil', allowsNil: true };
export const BOOLEAN: Type = { kind: 'boolean', allowsNil: false };
export const INTEGER: Type = { kind: 'integer', allowsNil: false };
export const NUMBER: Type = { kind: 'number', allowsNil: false };
export const INTEGER_ARRAY: Type = { kind: 'integer[]', allowsNil: false };
export const NUMBER_ARRAY: Type = { kind: 'number[]', allowsNil: false };

/** The types of a string literal and of a function expression. The annotations allow nil as well. */
export const STRING: Type = { kind: 'string', allowsNil: false };
export const CLOSURE: Type = { kind: 'closure', allowsNil: false };

export function tableOf(key: Type, value: Type): TableType {
  return { kind: 'table', allowsNil: false, key, value };
}

export const TABLE: Type = tableOf(ANY, ANY);

export function withNil(type: Type): Type {
  return type.allowsNil ? type : { ...type, allowsNil: true };
}

export function withoutNil(type: Type): Type {
  return type.allowsNil ? { ...type, allowsNil: false } : type;
}

/** The element type of `integer[]` and `number[]`. */
export function arrayElementOf(type: Type): Type | undefined {
  return type.kind === 'integer[]' ? INTEGER : type.kind === 'number[]' ? NUMBER : undefined;
}

/** The type as an annotation spells it. */
export function typeName(type: Type): string {
  const mark = type.allowsNil ? '?' : '';
  switch (type.kind) {
    case 'named':
      return type.name;
    case 'any':
    case 'nil':
    case 'string':
    case 'closure':
      return type.kind;
    case 'table':
      if (type.key.kind === 'any' && type.value.kind === 'any') return `table${mark}`;
      return `table<${typeName(type.key)}, ${typeName(type.value)}>${mark}`;
    default:
      return type.kind + mark;
  }
}
