/** What a test tells of a type. Types come in expanded. */
import {
  ANY,
  BOOLEAN,
  FALSE,
  FUNCTION,
  INTEGER,
  type Literal,
  NEVER,
  NIL,
  NUMBER,
  STRING,
  TABLE,
  THREAD,
  TRUE,
  type Type,
  USERDATA,
} from '../../types/type.ts';
import {
  alternatives,
  either,
  filterUnion,
  isDeclaredOptional,
  mapUnion,
  nilOf,
  orUnknown,
  runtimeKind,
  trusted,
  withoutNil,
} from '../../types/unions.ts';
import { fieldOf } from '../project-index/members.ts';
import { expand } from '../project-index/named-types.ts';
import type { ProjectIndex } from '../project-index/project-index.ts';
import { traitsOf } from '../project-index/traits.ts';
import { fits } from '../relation/assignable.ts';
import { settled } from '../relation/widening.ts';

/** The types where a test holds, and where it does not. `never` means that the checker has been told too little. */
export type Split = readonly [whenTrue: Type, whenFalse: Type];

const BY_KIND = new Map<string, Type>([
  ['nil', NIL],
  ['boolean', BOOLEAN],
  ['number', NUMBER],
  ['string', STRING],
  ['table', TABLE],
  ['function', FUNCTION],
  ['thread', THREAD],
  ['userdata', USERDATA],
]);

/** By what `type` gives. */
export function splitByKind(index: ProjectIndex, type: Type, kind: string): Split {
  const known = BY_KIND.get(kind) ?? ANY;
  const isKind = (member: Type): boolean | undefined => {
    if (member.kind !== 'named')
      return member.kind === 'any' || member.kind === 'parameter' ? undefined : runtimeKind(member) === kind;
    const [parent] = traitsOf(index, member).parentTypes.filter((one) => runtimeKind(one) !== 'table');
    return parent !== undefined
      ? runtimeKind(parent) === kind
      : kind === 'table' || (kind === 'userdata' && undefined);
  };
  const matching = mapUnion(type, (member) =>
    (isKind(member) ?? member.kind === 'named') ? member : isKind(member) === undefined ? known : NEVER,
  );
  const others = filterUnion(type, (member) => isKind(member) !== true);
  // Code that tests for the only declared kind guards against any other, and not just against nil.
  return [matching === NEVER && kind !== 'nil' ? known : matching, others === NIL ? ANY : others];
}

/** By what `math.type` gives. A `number` may be either kind. */
export function splitByNumberKind(type: Type, kind: string): Split {
  return [kind === 'integer' ? INTEGER : NUMBER, type];
}

export function splitByNil(type: Type): Split {
  return type === ANY ? [NIL, ANY] : [nilOf(type) ?? NEVER, withoutNil(type)];
}

export function splitByLiteral(index: ProjectIndex, type: Type, value: Literal): Split {
  const isSame = (member: Type): boolean => member.kind === 'literal' && member.value === value.value;
  const equal = filterUnion(
    type,
    (member) => isSame(member) || (member.kind !== 'literal' && fits(index, value, member)),
  );
  const unequal = filterUnion(type, (member) => !isSame(member));
  if (typeof value.value !== 'boolean') return [equal, unequal];
  const opposite = value.value ? FALSE : TRUE;
  return [equal, mapUnion(unequal, (member) => (member === BOOLEAN ? opposite : member))];
}

/** Splits a union of tables by what a test tells of one of their fields. */
export function splitByField(
  index: ProjectIndex,
  type: Type,
  name: string,
  split: (field: Type) => Split,
): Split | undefined {
  if (withoutNil(type).kind !== 'union') return undefined;
  const outcomes = new Map(
    alternatives(type).map((member): [Type, Split] => {
      const field = fieldOf(index, member, name);
      if (field?.isDeclared) return [member, split(expand(index, field.type))];
      const isAbsent =
        field === undefined && (member.kind === 'named' || (member.kind === 'shape' && !member.isInferred));
      return [member, isAbsent ? split(NIL) : [ANY, ANY]];
    }),
  );
  return [
    filterUnion(type, (member) => outcomes.get(member)?.[0] !== NEVER),
    filterUnion(type, (member) => outcomes.get(member)?.[1] !== NEVER),
  ];
}

/** A declared type, after it has been given a value: the members that the value can be. */
export function narrowedByAssignment(index: ProjectIndex, declared: Type, value: Type): Type {
  if (declared === ANY) return ANY;
  if (value === ANY) return trusted(declared);
  const present = withoutNil(settled(value));
  const wanted = withoutNil(declared);
  const kept =
    wanted.kind !== 'union' || present === NEVER
      ? wanted
      : filterUnion(wanted, (member) => member.kind === 'literal' || fits(index, present, member));
  const mayBeNil = value.kind === 'nil' || isDeclaredOptional(value);
  return orUnknown(either(kept === NEVER ? wanted : kept, (mayBeNil ? nilOf(declared) : undefined) ?? NEVER));
}
