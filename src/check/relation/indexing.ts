/** What indexing a value gives. Types come in expanded and without nil, and go out expanded. */
import { ANY, type Field, type Indexer, literal, type Type } from '../../types/type.ts';
import {
  alternatives,
  orUnknown,
  runtimeKind,
  trusted,
  trustedComment,
  unionOf,
} from '../../types/unions.ts';
import { areEqual } from '../project-index/equality.ts';
import { fieldOf } from '../project-index/members.ts';
import { expand } from '../project-index/named-types.ts';
import type { ProjectIndex } from '../project-index/project-index.ts';
import { indexersOf } from '../project-index/traits.ts';
import { fits } from './assignable.ts';

export interface FieldRead {
  readonly type: Type;
  /** Present if the value is no union, or only one of its members has the field. */
  readonly field: Field | undefined;
  /** The members of the union that have no such field. */
  readonly lacking: readonly Type[];
}

const NONE: readonly Type[] = [];
const UNKNOWN_READ: FieldRead = { type: ANY, field: undefined, lacking: NONE };
const UNINDEXABLE = new Set<string | undefined>(['nil', 'boolean', 'number', 'function', 'thread']);

export function isUnindexable(type: Type): boolean {
  return UNINDEXABLE.has(runtimeKind(type));
}

/** A type parameter has the fields of its constraint. */
export function boundOf(index: ProjectIndex, type: Type): Type {
  if (type.kind !== 'parameter') return type;
  return type.constraint === undefined || type.constraint.kind === 'parameter'
    ? ANY
    : expand(index, type.constraint);
}

/** The indexers of one member of a union that can take a key. One for that very literal comes before the rest. */
export function indexersFor(index: ProjectIndex, type: Type, key: Type): readonly Indexer[] {
  const indexers = indexersOf(index, type);
  if (indexers.length === 0 || key === ANY) return indexers;
  const exact =
    key.kind === 'literal'
      ? indexers.filter((one) => one.key.kind === 'literal' && one.key.value === key.value)
      : [];
  return exact.length > 0 ? exact : indexers.filter((indexer) => fits(index, key, indexer.key));
}

function valueOf(index: ProjectIndex, indexers: readonly Indexer[]): Type {
  // Whether a key is present is beyond what types say.
  return trustedComment(expand(index, unionOf(indexers.map(({ value }) => value))));
}

function readOne(index: ProjectIndex, type: Type, name: string): FieldRead {
  if (type === ANY || type.kind === 'table' || type.kind === 'userdata') return UNKNOWN_READ;
  const field = fieldOf(index, type, name);
  if (field !== undefined) return { type: expand(index, field.type), field, lacking: NONE };
  const indexers = indexersFor(index, type, literal(name));
  return indexers.length === 0
    ? { ...UNKNOWN_READ, lacking: [type] }
    : { ...UNKNOWN_READ, type: valueOf(index, indexers) };
}

export function readField(index: ProjectIndex, object: Type, name: string): FieldRead {
  const type = boundOf(index, object);
  if (type.kind !== 'union') return readOne(index, type, name);
  const reads = type.members.map((member) => readOne(index, boundOf(index, member), name));
  const having = reads.filter(({ lacking }) => lacking.length === 0);
  const lacking = reads.flatMap((read) => read.lacking);
  // A declared table that lacks the field may have been given it by other code.
  const isUnsure = lacking.some(({ kind }) => kind === 'reference' || kind === 'fresh');
  const joined = orUnknown(unionOf(having.map((read) => read.type)));
  const isOptionalInAll = having.every((read) => read.type !== trusted(read.type));
  return {
    type:
      isUnsure && !having.some((read) => read.type.kind === 'signature' || read.type.kind === 'reference')
        ? ANY
        : isOptionalInAll
          ? joined
          : trusted(joined),
    field: having.every(({ field }) => areEqual(field, having[0].field)) ? having[0]?.field : undefined,
    lacking,
  };
}

/** The value under a key that is no constant string. */
export function elementOf(index: ProjectIndex, object: Type, key: Type): Type {
  const values = alternatives(boundOf(index, object)).map((member) => {
    const indexers = isUnindexable(member) ? [] : indexersFor(index, member, key);
    // An unknown key may as well name a field.
    const hasFields = member.kind !== 'collection' && member.kind !== 'tuple';
    const isNumeric = alternatives(key).every((one) => runtimeKind(one) === 'number');
    return indexers.length === 0 || (hasFields && !isNumeric && member.kind !== 'named')
      ? ANY
      : valueOf(index, indexers);
  });
  return orUnknown(unionOf(values));
}
