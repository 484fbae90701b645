/** Puts types in the place of type parameters. */
import {
  ANY,
  type Field,
  type Indexer,
  type Signature,
  type Slot,
  type Type,
  type TypeParameter,
} from '../../types/type.ts';
import { mapUnion } from '../../types/unions.ts';

/** By the name of the parameter. One without a binding stays as it is. */
export type Bindings = ReadonlyMap<string, Type>;

export const NO_BINDINGS: Bindings = new Map();

/** A generic function can wrap its own result again and again. A binding of more parts than this is `any`. */
const MAX_BINDING_SIZE = 200;

function countParts(type: Type, budget: { left: number }): void {
  if (--budget.left < 0) return;
  for (const part of partsOf(type)) if (budget.left >= 0) countParts(part, budget);
}

export function limited(type: Type): Type {
  const budget = { left: MAX_BINDING_SIZE };
  // A long union of literals is flat, and does not grow.
  if (type.kind !== 'union' || type.members.some(({ kind }) => kind !== 'literal' && kind !== 'nil'))
    countParts(type, budget);
  return budget.left < 0 ? ANY : type;
}

/** A parameter that has no argument is `any`. */
export function bind(parameters: readonly TypeParameter[], types: readonly Type[]): Bindings {
  if (parameters.length === 0) return NO_BINDINGS;
  return new Map(parameters.map(({ name }, position) => [name, limited(types[position] ?? ANY)]));
}

/** The types that one is directly made of. */
export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'union':
      return type.members;
    case 'collection':
      return [type.key, type.value];
    case 'tuple':
      return type.elements;
    case 'named':
      return type.arguments;
    case 'shape':
      return [
        ...[...type.fields.values()].map((field) => field.type),
        ...type.indexers.flatMap(({ key, value }) => [key, value]),
      ];
    case 'fresh':
      return [...type.fields.values(), ...type.elements];
    case 'signature': {
      const { parameters, rest, results = [], restResult, overloads } = type;
      const slots = [...parameters, ...(rest ? [rest] : []), ...results];
      return [...slots.map((slot) => slot.type), ...(restResult ? [restResult] : []), ...overloads];
    }
    default:
      return [];
  }
}

const genericTypes = new WeakMap<Type, boolean>();

export function hasTypeParameters(type: Type): boolean {
  if (type.kind === 'parameter') return true;
  if (type.kind === 'named' ? type.arguments.length === 0 : !COMPOUND_KINDS.has(type.kind)) return false;
  let isGeneric = genericTypes.get(type);
  if (isGeneric === undefined) genericTypes.set(type, (isGeneric = partsOf(type).some(hasTypeParameters)));
  return isGeneric;
}

const COMPOUND_KINDS = new Set<Type['kind']>(['union', 'collection', 'tuple', 'shape', 'signature']);

export function substituteSlot(slot: Slot, bindings: Bindings): Slot {
  const type = substitute(slot.type, bindings);
  return type === slot.type ? slot : { ...slot, type };
}

export function substituteField(field: Field, bindings: Bindings): Field {
  const type = substitute(field.type, bindings);
  return type === field.type ? field : { ...field, type };
}

export function substituteIndexer({ key, value }: Indexer, bindings: Bindings): Indexer {
  return { key: substitute(key, bindings), value: substitute(value, bindings) };
}

/** Its own type parameters are replaced too, which makes it a signature for one call. */
export function instantiate(signature: Signature, bindings: Bindings): Signature {
  const { parameters, rest, results, restResult, overloads } = signature;
  return {
    ...signature,
    typeParameters: signature.typeParameters.filter(({ name }) => !bindings.has(name)),
    parameters: parameters.map((slot) => substituteSlot(slot, bindings)),
    rest: rest && substituteSlot(rest, bindings),
    results: results?.map((slot) => substituteSlot(slot, bindings)),
    restResult: restResult && substitute(restResult, bindings),
    overloads: overloads.map((overload) => substitute(overload, bindings) as Signature),
  };
}

export function substitute(type: Type, bindings: Bindings): Type {
  if (bindings.size === 0 || !hasTypeParameters(type)) return type;
  const inner = (part: Type): Type => substitute(part, bindings);
  switch (type.kind) {
    case 'parameter':
      // The argument for a captured parameter is the name of the type.
      return type.isCaptured && bindings.has(type.name) ? ANY : (bindings.get(type.name) ?? type);
    case 'union':
      return mapUnion(type, inner);
    case 'collection':
      return { ...type, key: inner(type.key), value: inner(type.value) };
    case 'tuple':
      return { ...type, elements: type.elements.map(inner) };
    case 'named':
      return { ...type, arguments: type.arguments.map(inner) };
    case 'shape': {
      const fields = new Map(
        [...type.fields].map(([name, field]) => [name, substituteField(field, bindings)]),
      );
      return {
        ...type,
        fields,
        indexers: type.indexers.map((indexer) => substituteIndexer(indexer, bindings)),
      };
    }
    case 'signature': {
      const isOwn = (name: string): boolean =>
        type.typeParameters.some((parameter) => parameter.name === name);
      return instantiate(
        type,
        type.typeParameters.length === 0 ? bindings : new Map([...bindings].filter(([name]) => !isOwn(name))),
      );
    }
    default:
      return type;
  }
}
