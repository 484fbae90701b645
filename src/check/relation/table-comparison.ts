/** The part of `assignable` that compares two tables by what they hold. */
import {
  ANY,
  type Collection,
  type FreshTable,
  INTEGER,
  literal,
  NIL,
  STRING,
  type Tuple,
  type Type,
} from '../../types/type.ts';
import { alternatives, withoutNil } from '../../types/unions.ts';
import { Openness } from '../project-index/lineage.ts';
import { fieldNamesOf, fieldOf } from '../project-index/members.ts';
import { expand } from '../project-index/named-types.ts';
import { declaredFieldsOf, indexersOf, traitsOf } from '../project-index/traits.ts';
import { closestName, optionSlipOf } from '../spelling.ts';
import { type Comparison, FITS, isCertain, type Mismatch, type Step } from './assignable.ts';
import { indexersFor } from './indexing.ts';

/** A class that would have a constructor lack more than this lists all that its values may have, not what each must. */
const MAX_MISSING_FIELDS = 8;

/** Nothing if the two differ at the top. */
type Outcome = readonly Mismatch[] | undefined;

/** Whether every field that the table has is known, so that one which is not known is missing. */
function isComplete({ index }: Comparison, type: Type): boolean {
  if (type.kind === 'fresh') return type.others.length === 0;
  if (type.kind === 'reference') return traitsOf(index, type).isPlainData;
  if (type.kind === 'named')
    return traitsOf(index, type).openness === Openness.Sealed && indexersOf(index, type).length === 0;
  return type.kind === 'shape'
    ? !type.isInferred && type.indexers.length === 0
    : type.kind === 'tuple' || (type.kind === 'collection' && type.key === INTEGER);
}

/** An entry that is nil is no entry. */
function compareEntry(comparison: Comparison, step: Step, from: Type, to: Type): readonly Mismatch[] {
  return from.kind === 'nil' ? FITS : comparison.comparePart(step, withoutNil(from), to);
}

function compareFresh(comparison: Comparison, from: FreshTable, to: Collection): Outcome {
  const isList = to.key === INTEGER;
  // Lists often carry a few named fields, such as `n`.
  if (
    isList &&
    from.fields.size > 0 &&
    from.elements.length + from.others.length === 0 &&
    !from.fields.has('n')
  )
    return undefined;
  const refusesPositions = from.elements.length > 0 && comparison.compare(INTEGER, to.key).some(isCertain);
  if (refusesPositions && from.fields.size === 0) return undefined;
  return [
    ...(refusesPositions ? [] : from.elements).flatMap((type, at) =>
      compareEntry(comparison, { kind: 'element', position: at + 1 }, type, to.value),
    ),
    ...(isList ? [] : [...from.fields]).flatMap(([name, type]): readonly Mismatch[] => {
      if (!comparison.compare(literal(name), to.key).some(isCertain))
        return compareEntry(comparison, { kind: 'field', name }, type, to.value);
      const keys = alternatives(expand(comparison.index, to.key)).flatMap((key) =>
        key.kind === 'literal' ? [String(key.value)] : [],
      );
      return [
        { path: [], reason: 'unknown', name, meant: closestName(name, keys), expected: to, found: from },
      ];
    }),
    ...from.others.flatMap(({ key, value }) => [
      ...comparison.comparePart({ kind: 'key' }, key, to.key),
      ...compareEntry(comparison, { kind: 'element' }, value, to.value),
    ]),
  ];
}

function compareToCollection(comparison: Comparison, from: Type, to: Collection): Outcome {
  const { index } = comparison;
  if (to.storage === 'packed') {
    const isUnknown = from.kind === 'named' || (from.kind === 'collection' && from.storage === 'plain');
    return isUnknown || (from.kind === 'collection' && from.storage === 'packed' && from.value === to.value)
      ? FITS
      : undefined;
  }
  if (from.kind === 'fresh') return compareFresh(comparison, from, to);
  const indexers = indexersOf(index, from);
  const names = indexers.length > 0 || !isComplete(comparison, from) ? [] : fieldNamesOf(index, from);
  if (names.length > 0 && comparison.compare(STRING, to.key).some(isCertain)) {
    // A declared table with only named fields may yet be filled as a list.
    return from.kind === 'reference' ? FITS : undefined;
  }
  const matching = indexers.filter(({ key }) => !comparison.compare(key, to.key).some(isCertain));
  if (matching.length === 0 && from.kind === 'collection')
    return comparison.comparePart({ kind: 'key' }, from.key, to.key);
  return [
    ...matching.flatMap(({ value }) => compareEntry(comparison, { kind: 'element' }, value, to.value)),
    ...(from.kind === 'reference' ? names : []).flatMap((name) =>
      compareEntry(comparison, { kind: 'field', name }, fieldOf(index, from, name)?.type ?? ANY, to.value),
    ),
  ].slice(0, 1);
}

function compareToTuple(comparison: Comparison, from: Type, to: Tuple): Outcome {
  if (from.kind !== 'tuple' && from.kind !== 'fresh') return FITS;
  const isOpenEnded = from.kind === 'fresh' && (from.isOpenEnded || from.others.length > 0);
  if (from.kind === 'fresh' && from.elements.length === 0 && from.fields.size > 0) return undefined;
  return to.elements.flatMap((type, at) => {
    const element = from.elements[at] ?? (isOpenEnded ? ANY : NIL);
    return comparison.comparePart({ kind: 'element', position: at + 1 }, element, type);
  });
}

/** A constructor may hold more than its type asks for, unless the type is exact or the name looks like a slip. */
function unknownFields({ index }: Comparison, from: Type, to: Type, missing: readonly string[]): Mismatch[] {
  const own = fieldNamesOf(index, from);
  const extras = own.filter(
    (name) => fieldOf(index, to, name) === undefined && indexersFor(index, to, literal(name)).length === 0,
  );
  if (extras.length === 0) return [];
  const unused = fieldNamesOf(index, to).filter((name) => !own.includes(name));
  const isExact =
    to.kind === 'named' && traitsOf(index, to).isExact && traitsOf(index, to).openness === Openness.Sealed;
  return extras.flatMap((name): Mismatch[] => {
    const meant =
      closestName(name, missing) ?? (isExact ? closestName(name, unused) : optionSlipOf(name, unused));
    return meant !== undefined || isExact
      ? [{ path: [], reason: 'unknown', name, meant, expected: to, found: from }]
      : [];
  });
}

/** The entries of a constructor that the indexers of a class or a shape describe. */
function compareIndexed(comparison: Comparison, from: FreshTable, to: Type): Mismatch[] {
  const { index } = comparison;
  if (indexersOf(index, to).length === 0) return [];
  const check = (step: Step, key: Type, type: Type): readonly Mismatch[] => {
    const outcomes = indexersFor(index, to, key).map(({ value }) =>
      compareEntry(comparison, step, type, value),
    );
    return outcomes.some(({ length }) => length === 0) ? FITS : (outcomes[0] ?? FITS);
  };
  return [
    ...from.elements.flatMap((type, at) =>
      check({ kind: 'element', position: at + 1 }, literal(at + 1), type),
    ),
    ...[...from.fields].flatMap(([name, type]) =>
      fieldOf(index, to, name) === undefined ? check({ kind: 'field', name }, literal(name), type) : FITS,
    ),
  ];
}

function compareFields(comparison: Comparison, from: Type, to: Type): Outcome {
  const { index } = comparison;
  const declared = declaredFieldsOf(index, to);
  const isLiteral = from.kind === 'fresh' || (from.kind === 'reference' && isComplete(comparison, from));
  const mismatches: Mismatch[] = [];
  const missing: string[] = [];
  let sharedCount = 0;
  for (const [name, { field, isRequired }] of declared) {
    const given = fieldOf(index, from, name)?.type;
    if (given === undefined || (given.kind === 'nil' && !isRequired)) {
      if (isRequired && isComplete(comparison, from)) missing.push(name);
      continue;
    }
    sharedCount++;
    // In a constructor, `field = nil` declares a field that is set later.
    if (given === NIL) continue;
    mismatches.push(
      ...comparison.comparePart(
        { kind: 'field', name },
        isRequired ? given : withoutNil(given),
        field.type,
        field.anchor,
        from.kind !== 'fresh',
      ),
    );
    if (mismatches.length > 0 && !isLiteral) return mismatches;
  }
  if (from.kind === 'named' && to.kind === 'named') {
    const isDowncast = traitsOf(index, to).classes.has(from.name);
    const sharesMethods = (): boolean =>
      fieldNamesOf(index, to).some(
        (name) => !name.startsWith('__') && name !== 'new' && fieldOf(index, from, name) !== undefined,
      );
    const isUnrelated =
      !isDowncast &&
      sharedCount === 0 &&
      isComplete(comparison, from) &&
      isComplete(comparison, to) &&
      !sharesMethods();
    if (isUnrelated) return undefined;
  }
  // Comments use a class to name the positions of a list, as `r`, `g` and `b` of a colour.
  if (from.kind === 'reference' && sharedCount === 0 && indexersOf(index, from).length > 0) return FITS;
  if (!isLiteral && missing.length > 0 && sharedCount === 0 && from.kind !== 'named') return undefined;
  const unknown = isLiteral ? unknownFields(comparison, from, to, missing) : [];
  const absent =
    isLiteral && missing.length > MAX_MISSING_FIELDS
      ? []
      : missing.filter((name) => !unknown.some(({ meant }) => meant === name));
  return [
    ...mismatches,
    ...(from.kind === 'fresh' ? compareIndexed(comparison, from, to) : []),
    ...unknown,
    ...absent.map((name): Mismatch => ({
      path: [],
      reason: 'missing',
      name,
      expected: to,
      found: from,
      anchor: declared.get(name)?.field.anchor,
    })),
  ];
}

/** `from` is a table or a class, and `to` is a table type or a class that `from` does not inherit from. */
export function compareTables(comparison: Comparison, from: Type, to: Type): Outcome {
  if (from.kind === 'table') return FITS;
  if (to.kind === 'collection') return compareToCollection(comparison, from, to);
  if (to.kind === 'tuple') return compareToTuple(comparison, from, to);
  return to.kind === 'named' || (to.kind === 'shape' && !to.isInferred)
    ? compareFields(comparison, from, to)
    : FITS;
}
