/** The annotations of the language, as types. */
import { MAX_NESTING } from '../syntax/limits.ts';
import type { Annotation, NamedAnnotation } from '../syntax/tree.ts';
import type { Reporter } from './reporter.ts';
import {
  ANNOTATION_NIL,
  ANY,
  BARE_NIL,
  BOOLEAN,
  type Collection,
  FUNCTION,
  INTEGER,
  NUMBER,
  STRING,
  TABLE,
  type Type,
} from './type.ts';
import { either } from './unions.ts';

/** Where an annotation is read. Without a reporter, a faulty one is silently `any`. */
interface Reading {
  readonly path: string;
  readonly reporter?: Reporter;
}

export const BUILT_IN_ANNOTATIONS: ReadonlyMap<string, Type> = new Map<string, Type>([
  ['any', ANY],
  ['boolean', BOOLEAN],
  ['bool', BOOLEAN],
  ['integer', INTEGER],
  ['int', INTEGER],
  ['number', NUMBER],
  ['double', NUMBER],
  ['string', { kind: 'union', members: [STRING, BARE_NIL] }],
  ['closure', { kind: 'union', members: [FUNCTION, BARE_NIL] }],
  ['table', TABLE],
]);

const GENERIC_FORMS = new Map([
  ['array', "'array' takes one type, as in 'array<string>'"],
  ['table', "'table' takes a key type and a value type, as in 'table<string, integer>'"],
]);

export function arrayOf(value: Type): Collection {
  return {
    kind: 'collection',
    key: INTEGER,
    value,
    storage: value === INTEGER || value === NUMBER ? 'packed' : 'checked',
  };
}

function namedType(annotation: NamedAnnotation, reading: Reading, depth: number): Type {
  const { name } = annotation;
  if (annotation.parameters.length === 0) {
    // The parser has already reported a name that is missing.
    if (name === '' || name.endsWith('.')) return ANY;
    return (
      BUILT_IN_ANNOTATIONS.get(name) ??
      either({ kind: 'named', name, arguments: [], path: reading.path }, BARE_NIL)
    );
  }
  const parameters = annotation.parameters.map((parameter) => annotatedType(parameter, reading, depth + 1));
  const [key, value] = parameters;
  if (name === 'array' && parameters.length === 1) return arrayOf(key);
  if (name === 'table' && parameters.length === 2)
    return { kind: 'collection', key, value, storage: 'checked' };
  reading.reporter?.invalidAnnotation(
    annotation,
    GENERIC_FORMS.get(name) ?? `'${name}' takes no type parameters`,
  );
  return ANY;
}

/** The type that an annotation stands for: `any` after an error. */
export function annotatedType(annotation: Annotation, reading: Reading, depth = 0): Type {
  if (depth > MAX_NESTING) {
    reading.reporter?.tooDeeplyNested(annotation.start, undefined);
    return ANY;
  }
  switch (annotation.kind) {
    case 'NamedAnnotation':
      return namedType(annotation, reading, depth);
    case 'ArrayAnnotation':
      return arrayOf(annotatedType(annotation.element, reading, depth + 1));
    case 'OptionalAnnotation':
      return either(annotatedType(annotation.inner, reading, depth + 1), ANNOTATION_NIL);
  }
}
