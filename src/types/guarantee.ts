/**
 * The projection of a type that the compiler uses: what a check at run time enforces. It rests on annotations
 * alone, so `load` infers nothing.
 */
import type { Annotation } from '../syntax/tree.ts';
import { annotatedType } from './annotations.ts';
import type { Reporter } from './reporter.ts';
import type { Type } from './type.ts';
import { withoutNil as presentPart } from './unions.ts';

/** `allowsNil` is set by `T?`, and always for `string`, `closure` and names. */
export type Guarantee = SimpleGuarantee | TableGuarantee | NamedGuarantee;

export interface SimpleGuarantee {
  readonly kind:
    'any' | 'nil' | 'boolean' | 'integer' | 'number' | 'string' | 'closure' | 'integer[]' | 'number[]';
  readonly allowsNil: boolean;
}

/** Plain `table` has `any` keys and values. */
export interface TableGuarantee {
  readonly kind: 'table';
  readonly allowsNil: boolean;
  readonly key: Guarantee;
  readonly value: Guarantee;
}

/** A value whose metatable is registered under `name`. */
export interface NamedGuarantee {
  readonly kind: 'named';
  readonly allowsNil: boolean;
  readonly name: string;
}

export const ANY: Guarantee = { kind: 'any', allowsNil: true };
export const NIL: Guarantee = { kind: 'nil', allowsNil: true };
export const BOOLEAN: Guarantee = { kind: 'boolean', allowsNil: false };
export const INTEGER: Guarantee = { kind: 'integer', allowsNil: false };
export const NUMBER: Guarantee = { kind: 'number', allowsNil: false };
export const INTEGER_ARRAY: Guarantee = { kind: 'integer[]', allowsNil: false };
export const NUMBER_ARRAY: Guarantee = { kind: 'number[]', allowsNil: false };

/** The types of a string literal and of a function expression. The annotations allow nil as well. */
export const STRING: Guarantee = { kind: 'string', allowsNil: false };
export const CLOSURE: Guarantee = { kind: 'closure', allowsNil: false };

export function tableOf(key: Guarantee, value: Guarantee): TableGuarantee {
  return { kind: 'table', allowsNil: false, key, value };
}

export const TABLE: Guarantee = tableOf(ANY, ANY);

export function withNil(type: Guarantee): Guarantee {
  return type.allowsNil ? type : { ...type, allowsNil: true };
}

export function withoutNil(type: Guarantee): Guarantee {
  return type.allowsNil ? { ...type, allowsNil: false } : type;
}

/** No check enforces a type that only comments can write, so that guarantees nothing. */
function guaranteeOf(type: Type): Guarantee {
  switch (type.kind) {
    case 'boolean':
      return BOOLEAN;
    case 'integer':
      return INTEGER;
    case 'number':
      return NUMBER;
    case 'string':
      return STRING;
    case 'function':
      return CLOSURE;
    case 'table':
      return TABLE;
    case 'named':
      return { kind: 'named', allowsNil: false, name: type.name };
    case 'collection':
      if (type.storage === 'packed') return type.value.kind === 'integer' ? INTEGER_ARRAY : NUMBER_ARRAY;
      return tableOf(guaranteeOf(type.key), guaranteeOf(type.value));
    case 'union': {
      const present = presentPart(type);
      return present === type ? ANY : withNil(guaranteeOf(present));
    }
    default:
      return ANY;
  }
}

/** What an annotation guarantees: nothing when there is none, or after an error. */
export function annotatedGuarantee(annotation: Annotation | undefined, reporter: Reporter): Guarantee {
  return annotation === undefined ? ANY : guaranteeOf(annotatedType(annotation, { path: '', reporter }));
}

/** The element type of `integer[]` and `number[]`. */
export function arrayElementOf(type: Guarantee): Guarantee | undefined {
  return type.kind === 'integer[]' ? INTEGER : type.kind === 'number[]' ? NUMBER : undefined;
}

/** The type as an annotation spells it. */
export function typeName(type: Guarantee): string {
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
