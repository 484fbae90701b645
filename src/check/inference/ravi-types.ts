/** The annotations of the language, as the checker's types. */
import type { Annotation } from '../../syntax/tree.ts';
import type { Context } from './context.ts';
import {
  ANY,
  BOOLEAN,
  type Collection,
  detached,
  FUNCTION,
  INTEGER,
  NIL,
  NUMBER,
  RAVI_NIL,
  type Slot,
  STRING,
  TABLE,
  type Type,
} from './model.ts';
import { either } from './unions.ts';

const MAX_DEPTH = 30;

/** `string` and `closure` allow nil without saying so, which is no reason to ask for a test. */
const BUILT_IN = new Map<string, Type>(
  Object.entries({
    any: ANY,
    boolean: BOOLEAN,
    bool: BOOLEAN,
    integer: INTEGER,
    int: INTEGER,
    number: NUMBER,
    double: NUMBER,
    table: TABLE,
    string: either(STRING, NIL),
    closure: either(FUNCTION, NIL),
  }),
);

export function arrayOf(value: Type): Collection {
  return {
    kind: 'collection',
    key: INTEGER,
    value,
    origin: value === INTEGER || value === NUMBER ? 'array' : 'ravi',
  };
}

export function raviType(annotation: Annotation, depth = 0): Type {
  if (depth > MAX_DEPTH) return ANY;
  if (annotation.kind === 'OptionalAnnotation')
    return either(raviType(annotation.inner, depth + 1), RAVI_NIL);
  if (annotation.kind === 'ArrayAnnotation') return arrayOf(raviType(annotation.element, depth + 1));
  const { name } = annotation;
  const parameters = annotation.parameters.map((parameter) => raviType(parameter, depth + 1));
  const [key, value] = parameters;
  if (name === 'array' && parameters.length === 1) return arrayOf(key);
  if (name === 'table' && parameters.length === 2) return { kind: 'collection', key, value, origin: 'ravi' };
  if (parameters.length > 0) return ANY;
  return BUILT_IN.get(name) ?? either({ kind: 'reference', name: detached(name) }, NIL);
}

export function raviSlot(context: Context, name: string, annotation: Annotation): Slot {
  return {
    name: detached(name),
    type: raviType(annotation),
    origin: 'ravi',
    place: context.placeOf(annotation),
  };
}
