/** The checker's types. They are plain data, with no link to a tree or a source, so summaries can keep them. */
import type { Span } from '../../syntax/tree.ts';

export interface Place {
  readonly path: string;
  readonly range: Span;
}

export type Type = Primitive | Literal | Reference | Union | Shape | Collection | Signature;

export interface Primitive {
  readonly kind:
    | 'any'
    | 'never'
    | 'nil'
    | 'boolean'
    | 'integer'
    | 'number'
    | 'string'
    | 'thread'
    | 'userdata'
    | 'table'
    | 'function';
}

export interface Literal {
  readonly kind: 'literal';
  readonly value: string | boolean;
}

/** A class or an alias, looked up where it is used. An unknown name counts as `any`. */
export interface Reference {
  readonly kind: 'reference' | 'generic';
  readonly name: string;
}

export interface Union {
  readonly kind: 'union';
  readonly members: readonly Type[];
}

export interface Field {
  type: Type;
  readonly place: Place;
  readonly doc: string | undefined;
  /** An annotation gives the type, so assignments must keep to it. */
  readonly isDeclared: boolean;
}

/** A table with named fields: a constructor, a module, a class or an instance. */
export interface Shape {
  readonly kind: 'shape';
  readonly fields: Map<string, Field>;
  /** The file that made it. No other file changes it. */
  readonly path: string;
  /** The name of its `---@class`. */
  name: string | undefined;
  /** Where absent fields are looked up. */
  parents: readonly Type[];
  /** It may have fields that the checker has not seen. */
  isOpen: boolean;
}

/** `T[]` or `table<K, V>`. */
export interface Collection {
  readonly kind: 'collection';
  readonly key: Type;
  readonly value: Type;
  /** `ravi` is `table<K, V>` in the language; `array` is its `integer[]` or `number[]`, which no table is. */
  readonly origin: 'comment' | 'ravi' | 'array';
  /** The length of an array from `table.intarray`, `table.numarray` or `table.slice`. */
  readonly fixed?: { readonly length: number; readonly place: Place };
}

/** A parameter, a result or a variable. */
export interface Slot {
  readonly name: string;
  readonly type: Type;
  /** Ravi annotations are checked when the program runs; the library converts numbers and strings. */
  readonly origin: 'inferred' | 'comment' | 'ravi' | 'library';
  /** Code often strays from it, as from a `T: text` for a documentation generator, so a mismatch only warns. */
  readonly isLoose?: boolean;
  readonly place: Place | undefined;
}

export interface Signature {
  readonly kind: 'signature';
  /** A method's first parameter is `self`. */
  readonly parameters: readonly Slot[];
  readonly rest: Slot | undefined;
  results: readonly Slot[];
  /** The type of every result after `results`. */
  restResult: Type | undefined;
  readonly overloads: readonly Signature[];
  readonly place: Place | undefined;
  /** It stands for one function with a body or in the library, and not for any that fits a type. */
  readonly isExact: boolean;
  /** The global path of a library function, such as `string.format`. */
  readonly libraryName: string | undefined;
}

/** What other files can know of a file. */
export interface Summary {
  readonly path: string;
  /** What `require` gives. */
  readonly returns: Type;
  /** Classes and aliases, by name. */
  readonly types: ReadonlyMap<string, Type>;
  /** The globals that a `---@meta` file declares; empty for other files. */
  readonly globals: ReadonlyMap<string, Field>;
  readonly isMeta: boolean;
}

/**
 * The rest of the project. `infer` never changes a summary, so its results depend only on these answers.
 * For them not to depend on the order of checking, the modules of one `require` cycle must see each other
 * through summaries made with that cycle's requires answered as unknown. Meta files are summarised with
 * `NO_MODULES`.
 */
export interface Modules {
  summaryOf(name: string): Summary | undefined;
  /** The summaries of the project's `---@meta` files, in a fixed order. Return the same array each time. */
  metaSummaries(): readonly Summary[];
}

const NO_SUMMARIES: readonly Summary[] = [];

export const NO_MODULES: Modules = { summaryOf: () => undefined, metaSummaries: () => NO_SUMMARIES };

export const ANY: Type = { kind: 'any' };
export const NEVER: Type = { kind: 'never' };
/** A nil that is possible for all the checker knows. It is never reported as part of a union. */
export const NIL: Type = { kind: 'nil' };
/** The nil of a `T?` in a comment. Any sign that the author has ruled it out turns it into `NIL`. */
export const COMMENT_NIL: Type = { kind: 'nil' };
/** The nil of a `T?` in the language. Only a test removes it. */
export const RAVI_NIL: Type = { kind: 'nil' };
export const BOOLEAN: Type = { kind: 'boolean' };
export const INTEGER: Type = { kind: 'integer' };
export const NUMBER: Type = { kind: 'number' };
export const STRING: Type = { kind: 'string' };
export const THREAD: Type = { kind: 'thread' };
export const USERDATA: Type = { kind: 'userdata' };
export const TABLE: Type = { kind: 'table' };
export const FUNCTION: Type = { kind: 'function' };
export const TRUE: Type = { kind: 'literal', value: true };
export const FALSE: Type = { kind: 'literal', value: false };

export function newShape(path: string, name?: string): Shape {
  return { kind: 'shape', fields: new Map(), path, name, parents: [], isOpen: false };
}

/** A copy of a piece of source text. V8 makes a slice point into the whole, which would keep it alive. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
