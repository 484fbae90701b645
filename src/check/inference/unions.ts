/** Building unions and taking them apart. */
import { ANY, BOOLEAN, COMMENT_NIL, NEVER, NIL, RAVI_NIL, STRING, type Type } from './model.ts';

/** Keeps joins cheap. Larger unions say little anyway. */
const MAX_MEMBERS = 48;
const NILS_BY_STRICTNESS = [NIL, COMMENT_NIL, RAVI_NIL];

export function alternatives(type: Type): readonly Type[] {
  return type.kind === 'union' ? type.members : type.kind === 'never' ? [] : [type];
}

function isSame(left: Type, right: Type): boolean {
  if (left.kind === 'literal' && right.kind === 'literal') return left.value === right.value;
  if (left.kind === 'reference' && right.kind === 'reference') return left.name === right.name;
  return left === right;
}

export function unionOf(types: readonly Type[]): Type {
  if (types.length === 1) return types[0];
  const members: Type[] = [];
  let strictness = -1;
  for (const type of types) {
    for (const member of alternatives(type)) {
      if (member.kind === 'any' || members.length > MAX_MEMBERS) return ANY;
      if (member.kind === 'nil') strictness = Math.max(strictness, NILS_BY_STRICTNESS.indexOf(member));
      else if (!members.some((known) => isSame(known, member))) members.push(member);
    }
  }
  if (strictness >= 0) members.push(NILS_BY_STRICTNESS[strictness]);
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? NEVER);
}

export function either(left: Type, right: Type): Type {
  return left === right ? left : unionOf([left, right]);
}

export function keep(type: Type, isKept: (member: Type) => boolean): Type {
  if (type.kind !== 'union') return isKept(type) ? type : NEVER;
  const members = type.members.filter(isKept);
  if (members.length === type.members.length) return type;
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? NEVER);
}

/** A union keeps its nil last. */
export function nilOf(type: Type): Type | undefined {
  const last = type.kind === 'union' ? type.members[type.members.length - 1] : type;
  return last.kind === 'nil' ? last : undefined;
}

export function isDeclaredOptional(type: Type): boolean {
  return (nilOf(type) ?? NIL) !== NIL;
}

export function withoutNil(type: Type): Type {
  return nilOf(type) === undefined ? type : keep(type, ({ kind }) => kind !== 'nil');
}

/** The same type, with a nil that is no longer reported. */
export function trusted(type: Type): Type {
  if (!isDeclaredOptional(type)) return type;
  return type.kind === 'nil' ? ANY : either(withoutNil(type), NIL);
}

/** `trusted`, for a hint that is too weak to overrule an annotation of the language. */
export function trustedComment(type: Type): Type {
  return nilOf(type) === COMMENT_NIL ? trusted(type) : type;
}

export function isFalsy(type: Type): boolean {
  return type.kind === 'nil' || (type.kind === 'literal' && type.value === false);
}

export function truthyPart(type: Type): Type {
  return keep(type, (member) => !isFalsy(member));
}

export function falsyPart(type: Type): Type {
  return keep(type, (member) => isFalsy(member) || member.kind === 'boolean' || member.kind === 'any');
}

export function withoutLiterals(type: Type): Type {
  if (type.kind === 'union') return unionOf(type.members.map(withoutLiterals));
  if (type.kind !== 'literal') return type;
  return typeof type.value === 'string' ? STRING : BOOLEAN;
}

/** For a type that a test has emptied: the code knows more than the checker. */
export function orUnknown(type: Type): Type {
  return type.kind === 'never' ? ANY : type;
}
