/** The fields of types: of classes and declared tables through their lineage, and of the rest by themselves. */
import { ANY, type Field, SELF, type Type } from '../../types/type.ts';
import {
  alternatives,
  isFalsy,
  mapUnion,
  orUnknown,
  trusted,
  unionOf,
  withoutLiterals,
} from '../../types/unions.ts';
import type { FieldDeclaration } from '../declarations/declarations.ts';
import { LIBRARY_PATH, libraryField, libraryFieldNames, libraryTable } from '../library/library.ts';
import {
  bind,
  type Bindings,
  hasTypeParameters,
  NO_BINDINGS,
  substitute,
  substituteField,
} from '../relation/substitution.ts';
import { evaluateTerm } from './evaluation.ts';
import { extensionsOf, replacedBy } from './extensions.ts';
import { type Holder, isClassKey, keysOf, LINEAGE, type Owner } from './lineage.ts';
import { meaningOf } from './named-types.ts';
import type { IndexQuery, ProjectIndex } from './project-index.ts';

const UNKNOWN_FIELD: Field = { type: ANY, anchor: undefined, isDeclared: false };
const STRING_METHODS = libraryTable('string');

/** A field of a table in some file, whose value is yet to be worked out. */
export interface Stored {
  readonly path: string;
  readonly declaration: FieldDeclaration;
  readonly owner?: string;
  readonly bindings?: Bindings;
}

/** Where a field comes from: one declaration, or every store that may have set it. */
type Origin = Field | readonly Stored[];

/** Nil and false hold the place of a value that comes later. Flags and empty texts are made to change. */
function settledValue(type: Type): Type {
  if (alternatives(type).every(isFalsy)) return ANY;
  return trusted(
    mapUnion(type, (member) =>
      member.kind === 'literal' && (typeof member.value === 'boolean' || member.value === '')
        ? withoutLiterals(member)
        : member,
    ),
  );
}

export function describeStored(stores: readonly Stored[], type: Type): Field {
  const { declaration, owner } =
    stores.find((store) => store.declaration.value.kind === 'signature') ?? stores[0];
  const { anchor, isDeclared, visibility, deprecation } = declaration;
  return { type, anchor, isDeclared, visibility, deprecation, owner };
}

/** A store with a `---@type` decides. Otherwise the field may hold what any store gives it. */
export function fieldOfStores(index: ProjectIndex, stores: readonly Stored[]): Field {
  const declared = stores.find(({ declaration }) => declaration.isDeclared);
  if (declared !== undefined)
    return describeStored(
      [declared],
      substitute(declared.declaration.value as Type, declared.bindings ?? NO_BINDINGS),
    );
  const types = stores.map(({ path, declaration, bindings = NO_BINDINGS }) =>
    substitute(evaluateTerm(index, declaration.value, path), bindings),
  );
  return describeStored(stores, settledValue(orUnknown(unionOf(types))));
}

function isFinal({ isDeclared, value }: FieldDeclaration): boolean {
  return isDeclared || value.kind === 'signature';
}

function originIn(index: ProjectIndex, holders: readonly Holder[], name: string): Origin | undefined {
  const stores: Stored[] = [];
  for (const holder of holders) {
    if (holder.kind === 'table') {
      const declaration = holder.declaration.fields.get(name);
      if (declaration === undefined) continue;
      stores.push({
        path: holder.path,
        declaration,
        owner: holder.declaration.className,
        bindings: holder.bindings,
      });
      if (isFinal(declaration)) return stores;
      continue;
    }
    const field = fieldInHolder(index, holder, name);
    if (field !== undefined) return field.isDeclared || stores.length === 0 ? field : stores;
  }
  if (stores.length > 0) return stores;
  const extensions = holders.flatMap((holder) => extensionsOf(index, holder, name));
  return extensions.length === 0 ? undefined : extensions;
}

function fieldInHolder(
  index: ProjectIndex,
  holder: Exclude<Holder, { kind: 'table' }>,
  name: string,
): Field | undefined {
  if (holder.kind === 'type') return fieldOf(index, holder.type, name);
  if (holder.kind === 'library') {
    const field = libraryField(holder.key, name);
    return field && replacedBy(index, field, extensionsOf(index, holder, name));
  }
  const field = holder.declaration.fields.get(name);
  return field && substituteField(field, holder.bindings);
}

const ORIGIN: IndexQuery<Origin | undefined> = {
  fallback: UNKNOWN_FIELD,
  compute(index, first, second, name): Origin | undefined {
    // Most fields are a table's own. Finding those must not need its parents, which may be named through them.
    const table = isClassKey(first) || first === LIBRARY_PATH ? undefined : index.table(first, second);
    const declaration = table?.fields.get(name);
    if (
      declaration !== undefined &&
      table?.className === undefined &&
      (isFinal(declaration) || table?.bases.length === 0)
    ) {
      return [{ path: first, declaration }];
    }
    return originIn(index, index.ask(LINEAGE, first, second).holders, name);
  },
};

const MEMBER: IndexQuery<Field | undefined> = {
  fallback: UNKNOWN_FIELD,
  compute(index, first, second, name): Field | undefined {
    const origin = index.ask(ORIGIN, first, second, name);
    return origin === undefined || 'type' in origin ? origin : fieldOfStores(index, origin);
  },
};

const MEMBER_NAMES: IndexQuery<readonly string[]> = {
  fallback: [],
  compute(index, first, second): readonly string[] {
    const names = index.ask(LINEAGE, first, second).holders.flatMap((holder) => {
      if (holder.kind === 'type') return fieldNamesOf(index, holder.type);
      return [
        ...(holder.kind === 'library' ? libraryFieldNames(holder.key) : holder.declaration.fields.keys()),
      ];
    });
    return [...new Set(names)];
  },
};

/** What the type parameters of an owner's class, and `self`, stand for. */
export function bindingsOf(index: ProjectIndex, owner: Owner): Bindings {
  const own =
    owner.kind === 'named' ? bind(meaningOf(index, owner).typeParameters, owner.arguments) : NO_BINDINGS;
  return new Map([...own, [SELF.name, owner]]);
}

function memberOf(index: ProjectIndex, owner: Owner, name: string): Field | undefined {
  const [first, second] = keysOf(index, owner);
  const field = index.ask(MEMBER, first, second, name);
  return field !== undefined && hasTypeParameters(field.type)
    ? substituteField(field, bindingsOf(index, owner))
    : field;
}

/** The field that a type has by this name. The type is expanded, and no union. Indexers do not count. */
export function fieldOf(index: ProjectIndex, type: Type, name: string): Field | undefined {
  switch (type.kind) {
    case 'named':
    case 'reference':
      return memberOf(index, type, name);
    case 'shape':
      return type.fields.get(name);
    case 'fresh': {
      const value = type.fields.get(name);
      return value && { type: value, anchor: undefined, isDeclared: false };
    }
    case 'string':
      return memberOf(index, STRING_METHODS, name);
    case 'literal':
      return typeof type.value === 'string' ? memberOf(index, STRING_METHODS, name) : undefined;
    default:
      return undefined;
  }
}

/** Like `fieldOf`, but a field whose value depends on itself still tells where it is declared. For editors. */
export function describedFieldOf(index: ProjectIndex, type: Type, name: string): Field | undefined {
  const field = fieldOf(index, type, name);
  if (field !== UNKNOWN_FIELD || (type.kind !== 'named' && type.kind !== 'reference')) return field;
  const origin = index.ask(ORIGIN, ...keysOf(index, type), name);
  return origin === undefined || 'type' in origin ? origin : describeStored(origin, ANY);
}

/** Without those that only other files add, which are found by name. */
export function fieldNamesOf(index: ProjectIndex, type: Type): readonly string[] {
  if (type.kind === 'shape' || type.kind === 'fresh') return [...type.fields.keys()];
  const isString = type.kind === 'string' || (type.kind === 'literal' && typeof type.value === 'string');
  const owner = isString ? STRING_METHODS : type;
  return owner.kind === 'named' || owner.kind === 'reference'
    ? index.ask(MEMBER_NAMES, ...keysOf(index, owner))
    : [];
}
