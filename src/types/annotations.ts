import { MAX_NESTING } from '../syntax/limits.ts';
import type { Annotation, NamedAnnotation } from '../syntax/tree.ts';
import type { Reporter } from './reporter.ts';
import {
  ANY,
  BOOLEAN,
  CLOSURE,
  INTEGER,
  INTEGER_ARRAY,
  NUMBER,
  NUMBER_ARRAY,
  STRING,
  TABLE,
  tableOf,
  type Type,
  withNil,
} from './type.ts';

const BUILT_IN_TYPES = new Map<string, Type>([
  ['any', ANY],
  ['boolean', BOOLEAN],
  ['bool', BOOLEAN],
  ['integer', INTEGER],
  ['int', INTEGER],
  ['number', NUMBER],
  ['double', NUMBER],
  ['string', withNil(STRING)],
  ['closure', withNil(CLOSURE)],
  ['table', TABLE],
]);

const GENERIC_FORMS = new Map([
  ['array', "'array' takes one type, as in 'array<string>'"],
  ['table', "'table' takes a key type and a value type, as in 'table<string, integer>'"],
]);

function arrayOf(element: Type): Type {
  if (element === INTEGER) return INTEGER_ARRAY;
  return element === NUMBER ? NUMBER_ARRAY : tableOf(INTEGER, element);
}

function namedType(annotation: NamedAnnotation, reporter: Reporter, depth: number): Type {
  const { name } = annotation;
  if (annotation.parameters.length === 0) {
    // The parser has already reported a name that is missing.
    if (name === '' || name.endsWith('.')) return ANY;
    return BUILT_IN_TYPES.get(name) ?? { kind: 'named', allowsNil: true, name };
  }
  const parameters = annotation.parameters.map((parameter) => annotatedType(parameter, reporter, depth + 1));
  if (name === 'array' && parameters.length === 1) return arrayOf(parameters[0]);
  if (name === 'table' && parameters.length === 2) return tableOf(parameters[0], parameters[1]);
  reporter.invalidAnnotation(annotation, GENERIC_FORMS.get(name) ?? `'${name}' takes no type parameters`);
  return ANY;
}

/** The type that an annotation stands for: `any` when there is none, or after an error. */
export function annotatedType(annotation: Annotation | undefined, reporter: Reporter, depth = 0): Type {
  if (annotation === undefined) return ANY;
  if (depth > MAX_NESTING) {
    reporter.tooDeeplyNested(annotation.start, undefined);
    return ANY;
  }
  switch (annotation.kind) {
    case 'NamedAnnotation':
      return namedType(annotation, reporter, depth);
    case 'ArrayAnnotation':
      return arrayOf(annotatedType(annotation.element, reporter, depth + 1));
    case 'OptionalAnnotation':
      return withNil(annotatedType(annotation.inner, reporter, depth + 1));
  }
}
