import { Op } from '../../runtime/bytecode/opcodes.ts';
import type { Binary, Expression } from '../syntax/tree.ts';
import type { Builder } from './builder.ts';
import { compileOperands, compileValue } from './expressions.ts';
import { emitComparison, isComparison } from './operators.ts';

/**
 * Jumps when the truth of an expression is `when`, and else falls through. Gives the jumps, to be landed.
 * `testStart` is the offset whose line the last test gets, if not that of its operand.
 */
export function compileJump(builder: Builder, node: Expression, when: boolean, testStart?: number): number[] {
  if (node.kind === 'Parenthesized') return compileJump(builder, node.inner, when, testStart);
  if (node.kind === 'Unary' && node.operator === 'not')
    return compileJump(builder, node.operand, !when, testStart);
  if (node.kind === 'Binary' && (node.operator === 'and' || node.operator === 'or')) {
    return compileLogical(builder, node, when, testStart);
  }
  const base = builder.free;
  const jumps =
    node.kind === 'Binary' && isComparison(node)
      ? [emitComparison(builder, node, ...compileOperands(builder, node.left, node.right), when)]
      : compileTest(builder, node, when, testStart);
  builder.use(base);
  return jumps;
}

function compileTest(
  builder: Builder,
  node: Expression,
  when: boolean,
  testStart: number | undefined,
): number[] {
  const value = compileValue(builder, node);
  if (testStart !== undefined) builder.at(testStart);
  if (value >= 0) return [builder.emit(when ? Op.JumpIfTrue : Op.JumpIfFalse, value)];
  const constant = builder.constants[~value];
  return (constant !== undefined && constant !== false) === when ? [builder.emit(Op.Jump, 0)] : [];
}

function compileLogical(
  builder: Builder,
  node: Binary,
  when: boolean,
  testStart: number | undefined,
): number[] {
  const earlier: Expression[] = [];
  let first = node.left;
  for (; first.kind === 'Binary' && first.operator === node.operator; first = first.left)
    earlier.push(first.right);
  earlier.push(first);

  const decidingTruth = node.operator === 'or';
  const shortcuts = earlier.reverse().flatMap((operand) => compileJump(builder, operand, decidingTruth));
  const jumps = compileJump(builder, node.right, when, testStart);
  if (decidingTruth === when) return shortcuts.concat(jumps);
  builder.land(shortcuts);
  return jumps;
}
