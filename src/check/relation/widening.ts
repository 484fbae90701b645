/** A value's type, as it stands once the value is kept somewhere and may change. */
import { ANY, type Field, type FreshTable, INTEGER, TABLE, type Type } from '../../types/type.ts';
import { alternatives, isFalsy, mapUnion, trusted, unionOf, withoutLiterals } from '../../types/unions.ts';

/** A table with more kinds of element than this is mixed data. */
const MAX_ELEMENT_KINDS = 6;

function kept(type: Type): Type {
  return alternatives(type).every(isFalsy) ? ANY : trusted(widened(type));
}

function widenedTable({ fields, elements, others, isOpenEnded }: FreshTable): Type {
  if (fields.size + elements.length === 0) return TABLE;
  const element =
    elements.length === 0 || isOpenEnded || others.length > 0 ? ANY : unionOf(elements.map(kept));
  const isListed = element !== ANY && alternatives(element).length <= MAX_ELEMENT_KINDS;
  return {
    kind: 'shape',
    fields: new Map(
      [...fields].map(([name, type]): [string, Field] => [
        name,
        { type: kept(type), anchor: undefined, isDeclared: false },
      ]),
    ),
    indexers: isListed ? [{ key: INTEGER, value: element }] : [],
    isInferred: true,
  };
}

/** A constructor's table becomes one that may gain fields. */
export function settled(type: Type): Type {
  return mapUnion(type, (member) => (member.kind === 'fresh' ? widenedTable(member) : member));
}

/** Like `settled`, and literals become their kinds. */
export function widened(type: Type): Type {
  return withoutLiterals(settled(type));
}
