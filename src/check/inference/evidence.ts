/**
 * Which mismatches are errors. An error needs both sides in plain sight: a value whose type its own text or a
 * declaration beside it shows, and a declaration that a reader finds without inference. All else is a warning, since
 * each step of inference is one more place where a working program may differ from its comments.
 */
import type * as tree from '../../syntax/tree.ts';
import type { Slot, Type } from '../../types/type.ts';
import { declarationsNamed, homeOf } from '../project-index/named-types.ts';
import { partsOf } from '../relation/substitution.ts';
import type { Body } from './body.ts';

const MAX_DEPTH = 8;

export function isEvidentValue(body: Body, node: tree.Expression, depth = 0): boolean {
  if (depth > MAX_DEPTH) return false;
  switch (node.kind) {
    case 'Name':
      return body.subjectOf(node)?.isEvident === true;
    case 'Member':
    case 'Call':
    case 'MethodCall':
      return body.evident.has(node);
    case 'Parenthesized':
      return isEvidentValue(body, node.inner, depth + 1);
    case 'Unary':
      return (
        node.operator === 'not' || node.operator === '#' || isEvidentValue(body, node.operand, depth + 1)
      );
    case 'Binary':
      if (node.operator === 'and' || node.operator === 'or') return false;
      return isEvidentValue(body, node.left, depth + 1) && isEvidentValue(body, node.right, depth + 1);
    case 'Index':
    case 'Vararg':
    case 'InvalidExpression':
      return false;
    default:
      return true;
  }
}

/** It is made of basic types, and of plain classes and aliases that this very file declares. */
export function isEvidentType(body: Body, type: Type): boolean {
  if (type.kind === 'parameter' || (type.kind === 'literal' && typeof type.value === 'number')) return false;
  if (type.kind === 'union' || type.kind === 'collection')
    return partsOf(type).every((part) => isEvidentType(body, part));
  if (type.kind !== 'named') return true;
  const { index, path } = body;
  if (type.arguments.length > 0 || index.typesIn(path, type.name).length === 0) return false;
  const declarations = declarationsNamed(index, type.name, homeOf(index, type));
  const [only] = declarations;
  if (declarations.length !== 1 || only.kind === 'enum') return false;
  return (
    only.kind === 'class' ||
    (only.type.kind !== 'named' &&
      !partsOf(only.type).some(({ kind }) => kind === 'named') &&
      isEvidentType(body, only.type))
  );
}

/** Whether a mismatch with a slot can be an error. Tests break comments on purpose. */
export function isEvidentSlot(body: Body, slot: Slot): boolean {
  if (slot.origin !== 'comment') return slot.origin !== 'inference';
  return (
    !slot.isLoose &&
    !slot.isIndirect &&
    !body.file.isTest &&
    slot.name !== '...' &&
    isEvidentType(body, slot.type)
  );
}
