/** Where the fields of a class or a declared table are looked up: in itself, then in all that it inherits from. */
import { ANY, type Named, type TableReference, type Type } from '../../types/type.ts';
import { alternatives, truthyPart } from '../../types/unions.ts';
import type { ClassDeclaration, TableDeclaration, Term } from '../declarations/declarations.ts';
import { FILE_CLASS, FILE_KEY, LIBRARY_PATH } from '../library/library.ts';
import { bind, type Bindings, NO_BINDINGS, substitute } from '../relation/substitution.ts';
import { evaluateTerm } from './evaluation.ts';
import { classDeclarationsNamed, expand, homeOf, meaningOf } from './named-types.ts';
import type { IndexQuery, ProjectIndex } from './project-index.ts';

const MAX_HOLDERS = 300;
/** Marks the first part of a class's key, which for a table is its path. */
const CLASS_MARK = '\0';

/** A type that has fields by name. */
export type Owner = Named | TableReference;

/** One source of fields. `bindings` give its type parameters in terms of those of the class that was asked about. */
export type Holder =
  | {
      readonly kind: 'class';
      readonly name: string;
      readonly declaration: ClassDeclaration;
      readonly bindings: Bindings;
      readonly isOptional: boolean;
    }
  | {
      readonly kind: 'table';
      readonly path: string;
      readonly key: string;
      readonly declaration: TableDeclaration;
      readonly bindings: Bindings;
    }
  | { readonly kind: 'library'; readonly key: string }
  /** A parent that is no class, as in `---@class Names: string[]`. */
  | { readonly kind: 'type'; readonly type: Type };

/** How sure it is that no code gives a table fields which the index has not seen. */
export const enum Openness {
  Sealed,
  /** Instances are handed to other code. */
  Escaped,
  /** Some code stores under computed keys, or a class library adds members. */
  Extensible,
  /** It has an `__index` function, or a parent of which nothing is known. */
  Open,
}

export interface Lineage {
  readonly holders: readonly Holder[];
  readonly openness: Openness;
}

/** The two strings by which the index asks about an owner. */
export function keysOf(index: ProjectIndex, owner: Owner): [string, string] {
  return owner.kind === 'named' ? [CLASS_MARK + homeOf(index, owner), owner.name] : [owner.path, owner.key];
}

export function isClassKey(first: string): boolean {
  return first.startsWith(CLASS_MARK);
}

class LineageBuilder {
  readonly holders: Holder[] = [];
  openness = Openness.Sealed;
  private readonly seen = new Set<string>();

  constructor(private readonly index: ProjectIndex) {}

  /** `isOptional` below a `(partial)` class. */
  addClass(home: string, name: string, typeArguments: Bindings, isOptional: boolean): void {
    if (!this.isNew(name)) return;
    if (name === FILE_CLASS) this.holders.push({ kind: 'library', key: FILE_KEY });
    const declarations = classDeclarationsNamed(this.index, name, home);
    for (const declaration of declarations)
      this.holders.push({ kind: 'class', name, declaration, bindings: typeArguments, isOptional });
    for (const { anchor, tables } of declarations)
      for (const key of tables) this.addTable(anchor.path, key, typeArguments);
    for (const { parents, isPartial } of declarations) {
      for (const parent of parents)
        this.addType(expand(this.index, substitute(parent, typeArguments)), isOptional || isPartial);
    }
  }

  addTable(path: string, key: string, bindings = NO_BINDINGS): void {
    if (path === LIBRARY_PATH) return void this.holders.push({ kind: 'library', key });
    const declaration = this.index.table(path, key);
    if (declaration === undefined) return this.open(Openness.Open);
    const { className, isLibraryClass } = declaration;
    if (className !== undefined)
      this.addClass(this.index.covers(path) ? '' : path, className, NO_BINDINGS, false);
    if (!this.isNew(`${key}\0${path}`)) return;
    this.holders.push({ kind: 'table', path, key, declaration, bindings });
    if (declaration.hasComputedKeys || this.index.sources.isLibrary(path)) this.open(Openness.Extensible);
    // Only a parent's own method, as in `Base:extend()`, is in sight. A class library may add any members.
    if (isLibraryClass) this.open(declaration.isMadeByParent ? Openness.Escaped : Openness.Extensible);
    // The author of a `---@class` has said what it holds.
    if (className === undefined && declaration.escapeCount > 0) this.open(Openness.Extensible);
    if (className === undefined && declaration.doInstancesEscape) this.open(Openness.Escaped);

    const evaluate = (term: Term): Type => truthyPart(evaluateTerm(this.index, term, path));
    const ownIndex = declaration.fields.get('__index');
    if (ownIndex !== undefined) this.addType(evaluate(ownIndex.value));
    for (const base of declaration.bases)
      this.addType(evaluate(base), false, isLibraryClass ? Openness.Extensible : Openness.Open);
    for (const base of declaration.instanceBases) this.addType(evaluate(base), false, Openness.Escaped);
    for (const metatable of [...declaration.metatables, ...declaration.instanceMetatables]) {
      for (const member of alternatives(evaluate(metatable))) this.addMetatable(member);
    }
  }

  private isNew(identity: string): boolean {
    if (this.seen.size >= MAX_HOLDERS) this.open(Openness.Open);
    else if (!this.seen.has(identity)) return Boolean(this.seen.add(identity));
    return false;
  }

  private open(openness: Openness): void {
    this.openness = Math.max(this.openness, openness);
  }

  /** `ifUnknown` is what it means that nothing is known of the type. */
  private addType(type: Type, isOptional = false, ifUnknown = Openness.Open): void {
    for (const member of alternatives(type)) {
      if (member.kind === 'reference') {
        this.addTable(member.path, member.key);
      } else if (member.kind === 'named') {
        const bindings = bind(meaningOf(this.index, member).typeParameters, member.arguments);
        this.addClass(homeOf(this.index, member), member.name, bindings, isOptional);
      } else if (member !== ANY && member.kind !== 'signature' && member.kind !== 'parameter') {
        this.holders.push({ kind: 'type', type: member });
        if (member.kind === 'table' || member.kind === 'function' || member.kind === 'userdata')
          this.open(ifUnknown);
      } else {
        this.open(member.kind === 'signature' ? Openness.Open : ifUnknown);
      }
    }
  }

  private addMetatable(metatable: Type): void {
    if (metatable.kind !== 'reference' || metatable.path === LIBRARY_PATH) return this.addType(metatable);
    const declaration = this.index.table(metatable.path, metatable.key);
    const index = declaration?.fields.get('__index');
    if (index !== undefined)
      return this.addType(truthyPart(evaluateTerm(this.index, index.value, metatable.path)));
    // Other code may yet make it its own `__index`.
    const isPlain =
      declaration?.escapeCount === 0 &&
      declaration.bases.length === 0 &&
      !declaration.hasComputedKeys &&
      !declaration.isLibraryClass;
    if (!isPlain || declaration.metatables.length > 0) this.addType(metatable);
  }
}

export const LINEAGE: IndexQuery<Lineage> = {
  fallback: { holders: [], openness: Openness.Open },
  compute(index, first, second): Lineage {
    const builder = new LineageBuilder(index);
    if (isClassKey(first)) builder.addClass(first.slice(CLASS_MARK.length), second, NO_BINDINGS, false);
    else builder.addTable(first, second);
    return { holders: builder.holders, openness: builder.openness };
  },
};

export function lineageOf(index: ProjectIndex, owner: Owner): Lineage {
  return index.ask(LINEAGE, ...keysOf(index, owner));
}
