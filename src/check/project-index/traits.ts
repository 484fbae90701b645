/** What a class or a declared table is like as a whole: its ancestors, indexers, operators and required fields. */
import {
  ANY,
  type Field,
  type Indexer,
  INTEGER,
  literal,
  type Signature,
  STRING,
  type Type,
} from '../../types/type.ts';
import { alternatives, isFalsy, nilOf, trusted, unionOf, withoutLiterals } from '../../types/unions.ts';
import type { ClassDeclaration } from '../declarations/declarations.ts';
import { type Bindings, substitute, substituteField, substituteIndexer } from '../relation/substitution.ts';
import { evaluateTerm } from './evaluation.ts';
import { type Holder, keysOf, LINEAGE, Openness, type Owner } from './lineage.ts';
import { bindingsOf, fieldOf } from './members.ts';
import { expand } from './named-types.ts';
import type { IndexQuery, ProjectIndex } from './project-index.ts';

export interface Traits {
  /** The classes that it is or inherits from, with their type arguments. */
  readonly classes: ReadonlyMap<string, Bindings>;
  /** Its parents that are no class. */
  readonly parentTypes: readonly Type[];
  readonly openness: Openness;
  readonly indexers: readonly Indexer[];
  readonly operators: ClassDeclaration['operators'];
  readonly calls: readonly Signature[];
  readonly isExact: boolean;
  readonly isLibraryClass: boolean;
  /** It is made by one constructor and its stores, and given to at most one function, so all its fields are known. */
  readonly isPlainData: boolean;
}

/** A field that comments declare. */
export interface DeclaredField {
  readonly field: Field;
  /** A table must have it: it allows no nil, and the class's own table does not supply it. */
  readonly isRequired: boolean;
}

function indexersIn(holder: Holder): readonly Indexer[] {
  if (holder.kind === 'class')
    return holder.declaration.indexers.map((indexer) => substituteIndexer(indexer, holder.bindings));
  return holder.kind === 'type' ? structuralIndexersOf(holder.type) : [];
}

function structuralIndexersOf(type: Type): readonly Indexer[] {
  switch (type.kind) {
    case 'collection':
      return [type];
    case 'tuple':
      return type.elements.map((value, position) => ({ key: literal(position + 1), value }));
    case 'shape':
      return type.indexers;
    case 'fresh':
      return type.elements.length === 0
        ? type.others
        : [{ key: INTEGER, value: withoutLiterals(unionOf(type.elements)) }, ...type.others];
    default:
      return [];
  }
}

const TRAITS: IndexQuery<Traits> = {
  fallback: {
    classes: new Map(),
    parentTypes: [],
    openness: Openness.Open,
    indexers: [],
    operators: [],
    calls: [],
    isExact: false,
    isLibraryClass: false,
    isPlainData: false,
  },
  compute(index, first, second): Traits {
    const { holders, openness } = index.ask(LINEAGE, first, second);
    const classes = holders.filter((holder) => holder.kind === 'class');
    const tables = holders.flatMap((holder) => (holder.kind === 'table' ? [holder.declaration] : []));
    const [only] = tables;
    // A class with no field at all stands for something that its author has not described.
    const isOpaque =
      holders.length > 0 &&
      holders.every((holder) => holder.kind === 'class' && holder.declaration.fields.size === 0);
    return {
      classes: new Map(classes.map(({ name, bindings }) => [name, bindings])),
      parentTypes: holders.flatMap((holder) => (holder.kind === 'type' ? [holder.type] : [])),
      openness: isOpaque ? Math.max(openness, Openness.Extensible) : openness,
      indexers: holders.flatMap(indexersIn),
      operators: classes.flatMap(({ declaration, bindings }) =>
        declaration.operators.map(({ name, operand, result }) => ({
          name,
          operand: substitute(operand, bindings),
          result: substitute(result, bindings),
        })),
      ),
      calls: classes.find(({ declaration }) => declaration.calls.length > 0)?.declaration.calls ?? [],
      isExact: classes.some(({ name, declaration }) => name === classes[0].name && declaration.isExact),
      isLibraryClass: tables.some(({ isLibraryClass }) => isLibraryClass),
      isPlainData:
        holders.length === 1 &&
        only !== undefined &&
        only.escapeCount <= 1 &&
        !only.hasComputedKeys &&
        !only.hasInstances &&
        only.metatables.length + only.bases.length === 0 &&
        !only.fields.has('__index'),
    };
  },
};

export function traitsOf(index: ProjectIndex, owner: Owner): Traits {
  return index.ask(TRAITS, ...keysOf(index, owner));
}

function isRequired(index: ProjectIndex, { type }: Field): boolean {
  const expanded = expand(index, type);
  return expanded !== ANY && nilOf(expanded) === undefined && expanded.kind !== 'parameter';
}

const DECLARED_FIELDS: IndexQuery<ReadonlyMap<string, DeclaredField>> = {
  fallback: new Map(),
  compute(index, first, second): ReadonlyMap<string, DeclaredField> {
    const { holders } = index.ask(LINEAGE, first, second);
    const isSupplied = (name: string): boolean =>
      holders.some(
        (holder) =>
          holder.kind === 'table' && holder.declaration.fields.get(name)?.value.kind === 'signature',
      );
    const fields = new Map<string, DeclaredField>();
    for (const holder of holders) {
      const own =
        holder.kind === 'class'
          ? holder.declaration.fields
          : holder.kind === 'type' && holder.type.kind === 'shape'
            ? holder.type.fields
            : [];
      for (const [name, written] of own) {
        if (fields.has(name) || !written.isDeclared) continue;
        const field = holder.kind === 'class' ? substituteField(written, holder.bindings) : written;
        const isOptional = holder.kind === 'class' && holder.isOptional;
        fields.set(name, { field, isRequired: !isOptional && isRequired(index, field) && !isSupplied(name) });
      }
    }
    return fields;
  },
};

/** The fields that a class or a shape asks of a table. */
export function declaredFieldsOf(index: ProjectIndex, type: Type): ReadonlyMap<string, DeclaredField> {
  if (type.kind === 'shape' && !type.isInferred) {
    return new Map(
      [...type.fields].map(([name, field]) => [name, { field, isRequired: isRequired(index, field) }]),
    );
  }
  if (type.kind !== 'named') return new Map();
  const fields = index.ask(DECLARED_FIELDS, ...keysOf(index, type));
  if (type.arguments.length === 0) return fields;
  const bindings = bindingsOf(index, type);
  return new Map(
    [...fields].map(([name, { field, isRequired }]) => [
      name,
      { field: substituteField(field, bindings), isRequired },
    ]),
  );
}

/** What a declared table is seen to hold under integer keys. */
const ELEMENT: IndexQuery<Type | undefined> = {
  fallback: ANY,
  compute(index, path, key): Type | undefined {
    const table = index.table(path, key);
    if (table?.element === undefined) return undefined;
    // Code that is given a list often adds to it.
    if (table.hasComputedKeys || table.escapeCount > 1 || table.doInstancesEscape) return ANY;
    const type = evaluateTerm(index, table.element, path);
    return alternatives(type).every(isFalsy) ? ANY : trusted(withoutLiterals(type));
  },
};

export function indexersOf(index: ProjectIndex, type: Type): readonly Indexer[] {
  if (type.kind !== 'named' && type.kind !== 'reference') return structuralIndexersOf(type);
  const { indexers } = traitsOf(index, type);
  if (indexers.length > 0) {
    const bindings = bindingsOf(index, type);
    return indexers.map((indexer) => substituteIndexer(indexer, bindings));
  }
  const value = type.kind === 'reference' ? index.ask(ELEMENT, type.path, type.key) : undefined;
  return value === undefined ? [] : [{ key: INTEGER, value }];
}

/** The keys and values that `pairs` gives for one member of a union. */
export function entriesOf(index: ProjectIndex, type: Type): Indexer {
  const indexers = indexersOf(index, type);
  const hasFields = (type.kind === 'shape' || type.kind === 'fresh') && type.fields.size > 0;
  const isInferred = type.kind === 'reference' || (type.kind === 'shape' && type.isInferred);
  const isDescribed = !isInferred && indexers.length > 0 && !hasFields;
  if (!isDescribed) return { key: ANY, value: ANY };
  const key = withoutLiterals(unionOf(indexers.map((indexer) => indexer.key)));
  const value = unionOf(indexers.map((indexer) => indexer.value));
  return type.kind === 'named' && declaredFieldsOf(index, type).size > 0
    ? { key: unionOf([key, STRING]), value: ANY }
    : { key: type.kind === 'collection' ? type.key : key, value };
}

/** The values of a metamethod such as `__call`, for a class or a declared table. */
export function metamethodsOf(index: ProjectIndex, owner: Owner, name: string): Type[] {
  const { holders } = index.ask(LINEAGE, ...keysOf(index, owner));
  const head = holders.find((holder) => holder.kind === 'table');
  if (head === undefined) return [];
  const { declaration, path } = head;
  const inMetatables = (terms: typeof declaration.metatables): Type[] =>
    terms
      .flatMap((term) => alternatives(evaluateTerm(index, term, path)))
      .flatMap((metatable) => fieldOf(index, metatable, name)?.type ?? []);
  const ofTable =
    owner.kind === 'named' || owner.role === 'table' ? inMetatables(declaration.metatables) : [];
  if (owner.kind === 'reference' && owner.role === 'table') return ofTable;
  const own = fieldOf(index, owner, name)?.type;
  return [...ofTable, ...inMetatables(declaration.instanceMetatables), ...(own === undefined ? [] : [own])];
}
