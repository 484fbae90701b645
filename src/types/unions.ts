/** Builds unions, and takes them apart. Nothing here looks up a name. */
import {
  ANY,
  BOOLEAN,
  FALSE,
  INTEGER,
  NEVER,
  type Nil,
  NIL,
  NIL_SOURCES,
  NUMBER,
  STRING,
  TRUE,
  type Type,
} from './type.ts';

/** Below this many members, comparing each with the others is faster than a set. */
const FEW_MEMBERS = 8;

export function alternatives(type: Type): readonly Type[] {
  return type.kind === 'union' ? type.members : type.kind === 'never' ? [] : [type];
}

/** Equal for members that a union needs only once. Others count as the same only if they are one object. */
function identityOf(type: Type): unknown {
  if (type.kind === 'literal') return type.value;
  if (type.kind === 'named' && type.arguments.length === 0) return `\0${type.name}`;
  return type.kind === 'reference' ? `\0${type.role}${type.key}\0${type.path}` : type;
}

function heavier(left: Nil | undefined, right: Nil): Nil {
  return left !== undefined && NIL_SOURCES.indexOf(left.source) > NIL_SOURCES.indexOf(right.source)
    ? left
    : right;
}

export function unionOf(types: readonly Type[]): Type {
  if (types.length === 1) return types[0];
  let members: Type[] = [];
  let seen: unknown[] | Set<unknown> = [];
  let nil: Nil | undefined;
  for (const type of types) {
    if (type === ANY) return ANY;
    for (const member of alternatives(type)) {
      if (member.kind === 'nil') {
        nil = heavier(nil, member);
        continue;
      }
      const identity = identityOf(member);
      if (Array.isArray(seen) ? seen.includes(identity) : seen.has(identity)) continue;
      if (!Array.isArray(seen)) seen.add(identity);
      else if (seen.push(identity) > FEW_MEMBERS) seen = new Set(seen);
      members.push(member);
    }
  }
  if (
    members.length > 1 &&
    (members.includes(BOOLEAN) || (members.includes(TRUE) && members.includes(FALSE)))
  ) {
    members = [
      ...members.filter((member) => member !== TRUE && member !== FALSE && member !== BOOLEAN),
      BOOLEAN,
    ];
  }
  if (nil !== undefined) members.push(nil);
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? NEVER);
}

export function either(left: Type, right: Type): Type {
  return left === right ? left : unionOf([left, right]);
}

/** Gives the type itself if no member changes. */
export function mapUnion(type: Type, map: (member: Type) => Type): Type {
  if (type.kind !== 'union') return map(type);
  const members = type.members.map(map);
  return members.every((member, index) => member === type.members[index]) ? type : unionOf(members);
}

export function filterUnion(type: Type, keeps: (member: Type) => boolean): Type {
  if (type.kind !== 'union') return keeps(type) ? type : NEVER;
  const members = type.members.filter(keeps);
  if (members.length === type.members.length) return type;
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? NEVER);
}

export function nilOf(type: Type): Nil | undefined {
  const last = type.kind === 'union' ? type.members[type.members.length - 1] : type;
  return last.kind === 'nil' ? last : undefined;
}

export function withoutNil(type: Type): Type {
  return nilOf(type) === undefined ? type : filterUnion(type, ({ kind }) => kind !== 'nil');
}

/** Its author wrote `T?`. */
export function isDeclaredOptional(type: Type): boolean {
  const source = nilOf(type)?.source;
  return source === 'comment' || source === 'annotation';
}

/** The same type, with a nil that is never reported. */
export function trusted(type: Type): Type {
  const nil = nilOf(type);
  return nil === undefined || nil === NIL ? type : either(withoutNil(type), NIL);
}

/** Like `trusted`, but the nil of an annotation stays, since only a test removes it. */
export function trustedComment(type: Type): Type {
  return nilOf(type)?.source === 'annotation' ? type : trusted(type);
}

export function isFalsy(type: Type): boolean {
  return type.kind === 'nil' || type === FALSE;
}

export function truthyPart(type: Type): Type {
  return mapUnion(type, (member) => (isFalsy(member) ? NEVER : member === BOOLEAN ? TRUE : member));
}

export function falsyPart(type: Type): Type {
  return mapUnion(type, (member) =>
    isFalsy(member) || member === ANY ? member : member === BOOLEAN ? FALSE : NEVER,
  );
}

/** An empty type means that the checker has misjudged something, or that the code is dead. Neither is a finding. */
export function orUnknown(type: Type): Type {
  return type === NEVER ? ANY : type;
}

export function withoutLiterals(type: Type): Type {
  return mapUnion(type, (member) => {
    if (member.kind !== 'literal') return member;
    if (typeof member.value === 'number') return member.isFloat ? NUMBER : INTEGER;
    return typeof member.value === 'string' ? STRING : BOOLEAN;
  });
}

/** What Lua's `type` gives for a member of a union; nothing where that is not known. */
export function runtimeKind(type: Type): string | undefined {
  switch (type.kind) {
    case 'literal':
      return typeof type.value;
    case 'integer':
      return 'number';
    case 'signature':
      return 'function';
    case 'collection':
    case 'tuple':
    case 'shape':
    case 'fresh':
    case 'reference':
      return 'table';
    case 'any':
    case 'never':
    case 'union':
    case 'named':
    case 'parameter':
      return undefined;
    default:
      return type.kind;
  }
}
