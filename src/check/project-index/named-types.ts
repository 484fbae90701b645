/** Classes, aliases and enums, by name, from whichever files declare them. */
import { ANY, literal, type Named, type Type, type TypeParameter } from '../../types/type.ts';
import { mapUnion, orUnknown, unionOf } from '../../types/unions.ts';
import type { ClassDeclaration, NamedDeclaration } from '../declarations/declarations.ts';
import { FILE_CLASS, LIBRARY_PATH } from '../library/library.ts';
import { bind, substitute } from '../relation/substitution.ts';
import { evaluateTerm } from './evaluation.ts';
import { Mention } from './mentions.ts';
import { type IndexQuery, mergeFiles, type ProjectIndex } from './project-index.ts';

/** A generic alias can name itself with ever larger arguments. */
const MAX_EXPANSIONS = 20;

/** What a name stands for. An alias and an enum have a `type`, whose own aliases are expanded. */
interface Meaning {
  readonly kind: 'class' | 'alias' | 'unknown';
  readonly typeParameters: readonly TypeParameter[];
  readonly type: Type;
}

const UNKNOWN: Meaning = { kind: 'unknown', typeParameters: [], type: ANY };

/** The file whose own declarations a name must also be looked up in; empty where the index has those anyway. */
export function homeOf(index: ProjectIndex, { path }: Named): string {
  return path === LIBRARY_PATH || index.covers(path) ? '' : path;
}

export function declarationsNamed(index: ProjectIndex, name: string, home: string): NamedDeclaration[] {
  const files = mergeFiles(index.mentioning(Mention.Type, name), home === '' ? [] : [home]);
  return files.flatMap((path) => index.typesIn(path, name));
}

export function classDeclarationsNamed(index: ProjectIndex, name: string, home: string): ClassDeclaration[] {
  return declarationsNamed(index, name, home).filter((declaration) => declaration.kind === 'class');
}

function enumType(
  index: ProjectIndex,
  { anchor: { path }, tables, usesKeys }: NamedDeclaration & { kind: 'enum' },
): Type {
  const declared = tables.flatMap((key) => index.table(path, key) ?? []);
  if (declared.some(({ hasComputedKeys, bases }) => hasComputedKeys || bases.length > 0)) return ANY;
  const members = declared.flatMap(({ fields, element }) => [
    ...[...fields].map(([name, { value }]) => (usesKeys ? literal(name) : evaluateTerm(index, value, path))),
    ...(element === undefined ? [] : [usesKeys ? ANY : evaluateTerm(index, element, path)]),
  ]);
  return orUnknown(unionOf(members));
}

const MEANING: IndexQuery<Meaning> = {
  fallback: { ...UNKNOWN, kind: 'alias' },
  compute(index, home, name): Meaning {
    const declarations = declarationsNamed(index, name, home);
    if (declarations.length === 0) return name === FILE_CLASS ? { ...UNKNOWN, kind: 'class' } : UNKNOWN;
    const typeParameters =
      declarations
        .map((one) => (one.kind === 'enum' ? [] : one.typeParameters))
        .find(({ length }) => length > 0) ?? [];
    if (declarations.every(({ kind }) => kind === 'class'))
      return { kind: 'class', typeParameters, type: ANY };
    const types = declarations.map((one) =>
      one.kind === 'alias' ? expand(index, one.type) : one.kind === 'enum' ? enumType(index, one) : ANY,
    );
    return { kind: 'alias', typeParameters, type: unionOf(types) };
  },
};

export function meaningOf(index: ProjectIndex, named: Named): Meaning {
  return index.ask(MEANING, homeOf(index, named), named.name);
}

function expandNamed(index: ProjectIndex, type: Type, depth: number): Type {
  if (type.kind !== 'named') return type;
  const meaning = meaningOf(index, type);
  if (meaning.kind === 'class') return type;
  if (meaning.typeParameters.length === 0) return meaning.type;
  if (depth > MAX_EXPANSIONS) return ANY;
  return mapUnion(substitute(meaning.type, bind(meaning.typeParameters, type.arguments)), (member) =>
    expandNamed(index, member, depth + 1),
  );
}

/** The type with its outermost aliases and enums written out, so that every name left is a class. */
export function expand(index: ProjectIndex, type: Type): Type {
  if (type.kind === 'named') return expandNamed(index, type, 0);
  if (type.kind !== 'union' || !type.members.some(({ kind }) => kind === 'named')) return type;
  return mapUnion(type, (member) => expandNamed(index, member, 0));
}
