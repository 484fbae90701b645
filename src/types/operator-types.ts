// The result types of operators. Wherever a metamethod could supply the result, it is `any`.

import type { BinaryOperator, UnaryOperator } from '../syntax/tree.ts';
import {
  ANY,
  arrayElementOf,
  BOOLEAN,
  INTEGER,
  NUMBER,
  STRING,
  type Guarantee,
  typeName,
  withNil,
} from './guarantee.ts';

function isInteger(type: Guarantee): boolean {
  return type.kind === 'integer' && !type.allowsNil;
}

function isNumeric(type: Guarantee): boolean {
  return (type.kind === 'integer' || type.kind === 'number') && !type.allowsNil;
}

function isString(type: Guarantee): boolean {
  return type.kind === 'string' && !type.allowsNil;
}

/** Equal but for nil. */
function isSameKind(left: Guarantee, right: Guarantee): boolean {
  if (left.kind !== right.kind) return false;
  return (
    (left.kind !== 'table' && left.kind !== 'named') || typeName(withNil(left)) === typeName(withNil(right))
  );
}

export function binaryType(operator: BinaryOperator, left: Guarantee, right: Guarantee): Guarantee {
  switch (operator) {
    case '==':
    case '~=':
    case '<':
    case '<=':
    case '>':
    case '>=':
      return BOOLEAN;
    case '+':
    case '-':
    case '*':
    case '//':
    case '%':
      if (isInteger(left) && isInteger(right)) return INTEGER;
      return isNumeric(left) && isNumeric(right) ? NUMBER : ANY;
    case '/':
    case '^':
      return isNumeric(left) && isNumeric(right) ? NUMBER : ANY;
    case '&':
    case '|':
    case '~':
    case '<<':
    case '>>':
      return isInteger(left) && isInteger(right) ? INTEGER : ANY;
    case '..':
      return (isString(left) || isNumeric(left)) && (isString(right) || isNumeric(right)) ? STRING : ANY;
    case 'and':
      if (!isSameKind(left, right)) return ANY;
      return left.allowsNil ? left : right;
    case 'or':
      return isSameKind(left, right) ? right : ANY;
  }
}

export function unaryType(operator: UnaryOperator, operand: Guarantee): Guarantee {
  switch (operator) {
    case 'not':
      return BOOLEAN;
    case '-':
      return isNumeric(operand) ? operand : ANY;
    case '~':
      return isInteger(operand) ? INTEGER : ANY;
    case '#':
      return isString(operand) || (arrayElementOf(operand) !== undefined && !operand.allowsNil)
        ? INTEGER
        : ANY;
  }
}

/** The type of a read from a container. Nil can have an `__index` of its own, so it spoils the guarantee. */
export function elementType(container: Guarantee): Guarantee {
  if (container.allowsNil) return ANY;
  return container.kind === 'table' ? withNil(container.value) : (arrayElementOf(container) ?? ANY);
}
