import type { Binary, BinaryOperator, Expression } from './tree.ts';

export interface Operator {
  readonly symbol: BinaryOperator;
  readonly precedence: number;
}

/** An operator and the operand after it, in a chain that has no structure yet. */
export interface Operation {
  readonly operator: Operator;
  readonly start: number;
  readonly operand: Expression;
}

/** Loosest first. Unary operators and `^` bind tighter still, and the grammar nests them itself. */
const LEVELS: readonly (readonly BinaryOperator[])[] = [
  ['or'],
  ['and'],
  ['<', '>', '<=', '>=', '~=', '=='],
  ['|'],
  ['~'],
  ['&'],
  ['<<', '>>'],
  ['..'],
  ['+', '-'],
  ['*', '/', '//', '%'],
];

export const OPERATORS: Readonly<Record<string, Operator>> = Object.fromEntries(
  LEVELS.flatMap((symbols, precedence) => symbols.map((symbol) => [symbol, { symbol, precedence }])),
);

export function binary(
  left: Expression,
  operator: BinaryOperator,
  operatorStart: number,
  right: Expression,
): Binary {
  return { kind: 'Binary', start: left.start, end: right.end, operator, operatorStart, left, right };
}

function takesOperandFirst(earlier: Operator, later: Operator): boolean {
  return (
    earlier.precedence > later.precedence ||
    (earlier.precedence === later.precedence && later.symbol !== '..')
  );
}

/** Gives a flat chain its structure, with explicit stacks, so that its length does not matter. */
export function applyPrecedence(first: Expression, operations: readonly Operation[]): Expression {
  if (operations.length === 1) {
    const { operator, start, operand } = operations[0];
    return binary(first, operator.symbol, start, operand);
  }
  const waiting: Operation[] = [];
  const leftOperands: Expression[] = [];
  let top = -1;
  let right = first;
  for (let index = 0; ; index++) {
    const next = index < operations.length ? operations[index] : undefined;
    for (
      ;
      top >= 0 && (next === undefined || takesOperandFirst(waiting[top].operator, next.operator));
      top--
    ) {
      right = binary(leftOperands[top], waiting[top].operator.symbol, waiting[top].start, right);
    }
    if (next === undefined) return right;
    waiting[++top] = next;
    leftOperands[top] = right;
    right = next.operand;
  }
}
