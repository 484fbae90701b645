/** The parts of an expression whose values are worth showing. */
import type { Binary, Expression } from '../../syntax/tree.ts';

export interface Operand {
  readonly node: Expression;
  /**
   * `named`: an error in using it says where it came from, as in "(field 'y')".
   * `object`: the same, and it is indexed.
   * `left`, `right`: a side of a comparison.
   */
  readonly role: 'plain' | 'named' | 'object' | 'left' | 'right';
}

const COMPARISONS = new Set(['==', '~=', '<', '<=', '>', '>=']);
const LITERALS = new Set(['Nil', 'Boolean', 'Integer', 'Float', 'String', 'Function', 'Table']);

export function withoutParentheses(node: Expression): Expression {
  let inner = node;
  while (inner.kind === 'Parenthesized') inner = inner.inner;
  return inner;
}

export function isComparison(node: Expression): boolean {
  return node.kind === 'Binary' && COMPARISONS.has(node.operator);
}

/** The operands of `and`, `or` and `not` tell their result. */
export function isLogical(node: Expression): boolean {
  if (node.kind === 'Unary') return node.operator === 'not';
  return node.kind === 'Binary' && (node.operator === 'and' || node.operator === 'or');
}

/** Its text already shows its value. */
export function isLiteral(node: Expression): boolean {
  if (node.kind === 'Unary' && node.operator === '-') return isLiteral(node.operand);
  return LITERALS.has(node.kind === 'Cast' ? withoutParentheses(node.operand).kind : node.kind);
}

function joinedParts(node: Binary): Expression[] {
  const parts: Expression[] = [];
  let rest: Expression = node;
  for (; rest.kind === 'Binary' && rest.operator === '..'; rest = rest.right) parts.push(rest.left);
  return [...parts, rest];
}

/** In the order of the text. A callee is none: its text says more than its value. */
export function operandsOf(node: Expression): Operand[] {
  const as = (role: Operand['role'], nodes: readonly Expression[]): Operand[] =>
    nodes.map((part) => ({ node: withoutParentheses(part), role }));
  switch (node.kind) {
    case 'Binary':
      if (isComparison(node)) return [...as('left', [node.left]), ...as('right', [node.right])];
      if (node.operator === '..') return as('named', joinedParts(node));
      return as(isLogical(node) ? 'plain' : 'named', [node.left, node.right]);
    case 'Unary':
      return as(isLogical(node) ? 'plain' : 'named', [node.operand]);
    case 'Member':
      return as('object', [node.object]);
    case 'Index':
      return [...as('object', [node.object]), ...as('plain', [node.key])];
    case 'Call':
      return as('plain', node.arguments);
    case 'MethodCall':
      return [...as('object', [node.object]), ...as('plain', node.arguments)];
    default:
      return [];
  }
}
