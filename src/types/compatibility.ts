import type { Expression } from '../syntax/tree.ts';
import type { Guarantee } from './guarantee.ts';

const INTEGER_BOUND = 2 ** 63;

function canHaveOwnMetatable({ kind }: Guarantee): boolean {
  return kind === 'table' || kind === 'integer[]' || kind === 'number[]';
}

/** Whether `target` can take a value of the type `found`, if need be after a check when it runs. */
export function mayAccept(target: Guarantee, found: Guarantee): boolean {
  if (target.kind === 'any' || found.kind === 'any') return true;
  if (found.kind === 'nil') return target.allowsNil;
  switch (target.kind) {
    case 'integer':
    case 'number':
      return found.kind === 'integer' || found.kind === 'number';
    case 'named':
      return found.kind === 'named' ? found.name === target.name : canHaveOwnMetatable(found);
    case 'table':
      if (found.kind !== 'table') return found.kind === 'named';
      return mayAccept(target.key, found.key) && mayAccept(target.value, found.value);
    default:
      return found.kind === target.kind || (found.kind === 'named' && canHaveOwnMetatable(target));
  }
}

/** The value of a float literal, through signs and parentheses. */
function floatConstantOf(expression: Expression): number | undefined {
  let sign = 1;
  for (let node = expression; ;) {
    if (node.kind === 'Float') return sign * node.value;
    if (node.kind === 'Parenthesized') {
      node = node.inner;
    } else if (node.kind === 'Unary' && node.operator === '-') {
      sign = -sign;
      node = node.operand;
    } else {
      return undefined;
    }
  }
}

/** Whether the expression itself shows a mismatch that its type does not. */
export function isRefusedLiteral(target: Guarantee, expression: Expression): boolean {
  // A new table has no metatable yet.
  if (target.kind === 'named') return expression.kind === 'Table';
  const value = target.kind === 'integer' ? floatConstantOf(expression) : undefined;
  return (
    value !== undefined && !(Number.isInteger(value) && value >= -INTEGER_BOUND && value < INTEGER_BOUND)
  );
}
