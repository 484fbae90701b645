/**
 * The one model of a type, for annotations, comments, the library and inference. Types are immutable data with no
 * offsets and no link to a tree, so two versions of a file's types can be compared. The compiler uses only their
 * projection, in `guarantee.ts`.
 */

/** Names a declaration in a way that edits elsewhere in its file leave unchanged. */
export interface Anchor {
  readonly path: string;
  readonly key: string;
}

export type Type =
  | Primitive
  | Nil
  | Literal
  | Union
  | Collection
  | Tuple
  | Shape
  | Signature
  | Named
  | TypeParameter
  | TableReference
  | FreshTable;

/** `any` is a value that nothing is known of, and fits everywhere. `table` and `function` are any table or function. */
export interface Primitive {
  readonly kind:
    | 'any'
    | 'never'
    | 'boolean'
    | 'integer'
    | 'number'
    | 'string'
    | 'thread'
    | 'userdata'
    | 'table'
    | 'function';
}

/** Who says that a value may be nil decides whether using it untested is reported. In order of weight. */
export const NIL_SOURCES = ['inference', 'library', 'bare annotation', 'comment', 'annotation'] as const;

export interface Nil {
  readonly kind: 'nil';
  readonly source: (typeof NIL_SOURCES)[number];
}

export interface Literal {
  readonly kind: 'literal';
  readonly value: string | number | boolean;
  /** A number that is written as a float. */
  readonly isFloat: boolean;
}

/** At least two members, none of them a union or `any`. A nil comes last. */
export interface Union {
  readonly kind: 'union';
  readonly members: readonly Type[];
}

/** `T[]` or `table<K, V>`. */
export interface Collection {
  readonly kind: 'collection';
  readonly key: Type;
  readonly value: Type;
  /** `checked` is a table whose annotation is enforced; `packed` is `integer[]` or `number[]`, which no table is. */
  readonly storage: 'plain' | 'checked' | 'packed';
  /** The length of an array from `table.intarray`, `table.numarray` or `table.slice`. */
  readonly fixedLength?: number;
}

export interface Tuple {
  readonly kind: 'tuple';
  readonly elements: readonly Type[];
}

export type Visibility = 'private' | 'protected' | 'package';

/** A field is optional if its type allows nil. */
export interface Field {
  readonly type: Type;
  readonly anchor: Anchor | undefined;
  /** A comment or the library gives the type, so stores must keep to it. */
  readonly isDeclared: boolean;
  readonly visibility?: Visibility;
  /** The class that declares it. */
  readonly owner?: string;
  /** The reason, which may be empty, if it is deprecated. */
  readonly deprecation?: string;
}

/** `[K]: V` in a shape or a class. */
export interface Indexer {
  readonly key: Type;
  readonly value: Type;
}

/** `{ name: T }` */
export interface Shape {
  readonly kind: 'shape';
  readonly fields: ReadonlyMap<string, Field>;
  readonly indexers: readonly Indexer[];
  /** It was inferred from a constructor, and the table may have gained fields since. */
  readonly isInferred: boolean;
}

/** What a constructor holds at the moment when it is made, so nothing is missing from it by chance. */
export interface FreshTable {
  readonly kind: 'fresh';
  readonly fields: ReadonlyMap<string, Type>;
  readonly elements: readonly Type[];
  /** Entries whose keys are neither names nor positions. */
  readonly others: readonly Indexer[];
  /** Its last element is a call or `...`, which may give any number of values. */
  readonly isOpenEnded: boolean;
}

/** A parameter, a result or a variable, with who declared its type. */
export interface Slot {
  readonly name: string;
  readonly type: Type;
  /** An annotation is enforced when the program runs; the library converts between numbers and strings. */
  readonly origin: 'inference' | 'comment' | 'annotation' | 'library';
  readonly anchor: Anchor | undefined;
  /** Code often strays from it, as from a `T: text` for a documentation generator. */
  readonly isLoose?: boolean;
  /** It is from an overload, or from a comment above a line that only holds the function. */
  readonly isIndirect?: boolean;
  /** Of a parameter: its function may well work without a value, for all that its body shows. */
  readonly mayGoWithout?: boolean;
  /** Of a parameter with no declared type: the fields of it that the body reads. */
  readonly fieldsRead?: readonly string[];
}

export interface Signature {
  readonly kind: 'signature';
  readonly typeParameters: readonly TypeParameter[];
  /** A method's first parameter is `self`. */
  readonly parameters: readonly Slot[];
  readonly rest: Slot | undefined;
  /** Absent where they are to be inferred from the body at `definition`. */
  readonly results: readonly Slot[] | undefined;
  /** The type of every result after `results`. */
  readonly restResult: Type | undefined;
  readonly overloads: readonly Signature[];
  /** Present if it stands for one function, and not for any that fits a type. */
  readonly definition: Anchor | undefined;
  /** It is declared with a colon. */
  readonly isMethod: boolean;
  /** Its body is empty, so it holds the place of a function that may differ. */
  readonly isStub: boolean;
  readonly isNodiscard: boolean;
  readonly deprecation: string | undefined;
  /** The path of a library function, such as `string.format`. */
  readonly builtin: string | undefined;
}

/** A class, an alias or an enum, which the project's index looks up. An unknown name counts as `any`. */
export interface Named {
  readonly kind: 'named';
  readonly name: string;
  readonly arguments: readonly Type[];
  /** The file that the name is written in. */
  readonly path: string;
}

/** The `T` of a generic function or class, or `self`. */
export interface TypeParameter {
  readonly kind: 'parameter';
  readonly name: string;
  readonly constraint: Type | undefined;
  /** Written in backticks: the argument is a string that names the type. */
  readonly isCaptured: boolean;
}

/** A table that a file makes and fills, such as a module or a class. The index knows its fields. */
export interface TableReference extends Anchor {
  readonly kind: 'reference';
  /** An `instance` inherits from the table. A `receiver` is the instance that a method was called on. */
  readonly role: 'table' | 'instance' | 'receiver';
  /** The variable or field that holds it; empty if none does. */
  readonly name: string;
}

export const ANY: Type = { kind: 'any' };
export const NEVER: Type = { kind: 'never' };
export const BOOLEAN: Type = { kind: 'boolean' };
export const INTEGER: Type = { kind: 'integer' };
export const NUMBER: Type = { kind: 'number' };
export const STRING: Type = { kind: 'string' };
export const THREAD: Type = { kind: 'thread' };
export const USERDATA: Type = { kind: 'userdata' };
export const TABLE: Type = { kind: 'table' };
export const FUNCTION: Type = { kind: 'function' };

/** A nil that is possible for all the checker knows. It is never reported as part of a union. */
export const NIL: Nil = { kind: 'nil', source: 'inference' };
/** The nil of a library function that fails. */
export const LIBRARY_NIL: Nil = { kind: 'nil', source: 'library' };
/** The nil that `string`, `closure` and named types allow without a `?`. */
export const BARE_NIL: Nil = { kind: 'nil', source: 'bare annotation' };
/** The nil of a `T?` in a comment. Any sign that the author has ruled it out turns it into `NIL`. */
export const COMMENT_NIL: Nil = { kind: 'nil', source: 'comment' };
/** The nil of a `T?` in the language. Only a test removes it. */
export const ANNOTATION_NIL: Nil = { kind: 'nil', source: 'annotation' };

export function literal(value: Literal['value'], isFloat = false): Literal {
  return { kind: 'literal', value, isFloat };
}

export const TRUE = literal(true);
export const FALSE = literal(false);

export const SELF: TypeParameter = {
  kind: 'parameter',
  name: 'self',
  constraint: undefined,
  isCaptured: false,
};

export function listOf(value: Type): Collection {
  return { kind: 'collection', key: INTEGER, value, storage: 'plain' };
}

export function inferredSlot(name: string, type: Type): Slot {
  return { name, type, origin: 'inference', anchor: undefined };
}

/** A function of no parameters and no results, for others to start from. */
export const EMPTY_SIGNATURE: Signature = {
  kind: 'signature',
  typeParameters: [],
  parameters: [],
  rest: undefined,
  results: [],
  restResult: undefined,
  overloads: [],
  definition: undefined,
  isMethod: false,
  isStub: false,
  isNodiscard: false,
  deprecation: undefined,
  builtin: undefined,
};

/** The values of a call or of a list of expressions. Without `rest`, there are no more. */
export interface Values {
  readonly types: readonly Type[];
  readonly rest: Type | undefined;
}

export const UNKNOWN_VALUES: Values = { types: [], rest: ANY };

export function valueAt({ types, rest }: Values, index: number): Type {
  return types[index] ?? rest ?? NIL;
}

export function singleValue(type: Type): Values {
  return { types: [type], rest: undefined };
}
