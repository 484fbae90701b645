/** The results of the library functions that do more than a signature can say. */
import { arrayOf } from '../../types/annotations.ts';
import {
  ANY,
  BOOLEAN,
  EMPTY_SIGNATURE,
  inferredSlot,
  INTEGER,
  NIL,
  NUMBER,
  singleValue,
  STRING,
  TABLE,
  type Type,
  UNKNOWN_VALUES,
  valueAt,
  type Values,
} from '../../types/type.ts';
import {
  alternatives,
  either,
  orUnknown,
  trusted,
  truthyPart,
  unionOf,
  withoutLiterals,
  withoutNil,
} from '../../types/unions.ts';
import { expand } from '../project-index/named-types.ts';
import type { ProjectIndex } from '../project-index/project-index.ts';
import { entriesOf } from '../project-index/traits.ts';
import { boundOf, elementOf, isUnindexable } from './indexing.ts';

function pairsOf(index: ProjectIndex, table: Type): [key: Type, value: Type] {
  const members = alternatives(boundOf(index, table)).filter((member) => !isUnindexable(member));
  const entries = members.map((member) => entriesOf(index, member));
  const join = (types: Type[]): Type => orUnknown(withoutNil(expand(index, unionOf(types))));
  return [join(entries.map(({ key }) => key)), join(entries.map(({ value }) => value))];
}

function iteratorOver(types: readonly Type[]): Values {
  return { types: [{ ...EMPTY_SIGNATURE, results: types.map((type) => inferredSlot('', type)) }], rest: ANY };
}

function fixedArray(element: Type, length: Type): Values {
  const fixedLength =
    length.kind === 'literal' && typeof length.value === 'number' ? length.value : undefined;
  return singleValue({ ...arrayOf(element), fixedLength });
}

/** Nothing where the signature tells the results. */
export function resultsOfBuiltIn(index: ProjectIndex, name: string, given: Values): Values | undefined {
  const first = orUnknown(withoutNil(valueAt(given, 0)));
  switch (name) {
    case 'assert':
      return { types: [orUnknown(truthyPart(first)), ...given.types.slice(1).map(trusted)], rest: ANY };
    case 'pairs':
      return iteratorOver(pairsOf(index, first));
    case 'ipairs':
      return iteratorOver([INTEGER, orUnknown(withoutNil(elementOf(index, first, INTEGER)))]);
    case 'next':
      return { types: pairsOf(index, first).map((type) => either(type, NIL)), rest: undefined };
    case 'pcall':
    case 'xpcall':
      return { types: [BOOLEAN], rest: ANY };
    case 'select':
      return first.kind === 'literal' && first.value === '#' ? singleValue(INTEGER) : UNKNOWN_VALUES;
    case 'setmetatable':
    case 'debug.setmetatable':
      // A declared type stays true. Of any other table, the metatable may change everything.
      return singleValue(
        first.kind === 'named' || (first.kind === 'collection' && first.storage === 'packed') ? first : ANY,
      );
    case 'os.date':
      return first.kind !== 'literal' && given.types.length > 0
        ? undefined
        : singleValue(first.kind === 'literal' && /^!?\*t/.test(String(first.value)) ? TABLE : STRING);
    case 'math.random':
      return singleValue(given.types.length === 0 ? NUMBER : INTEGER);
    case 'math.abs':
    case 'math.max':
    case 'math.min':
      return singleValue(
        given.rest === undefined && given.types.every((type) => withoutLiterals(type) === INTEGER)
          ? INTEGER
          : NUMBER,
      );
    case 'table.intarray':
      return fixedArray(INTEGER, first);
    case 'table.numarray':
      return fixedArray(NUMBER, first);
    case 'table.slice':
      return first.kind === 'collection' ? fixedArray(first.value, valueAt(given, 2)) : singleValue(ANY);
    default:
      return undefined;
  }
}
