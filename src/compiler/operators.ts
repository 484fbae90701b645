/** Picks the instruction for an operator, or folds it. */
import { Op } from '../../runtime/bytecode/opcodes.ts';
import type { Constant } from '../../runtime/bytecode/prototype.ts';
import * as numeric from '../../runtime/values/arithmetic.ts';
import { float, isInteger, isNumber, toDouble, type Integer } from '../../runtime/values/numbers.ts';
import type {
  ArithmeticOperator,
  Binary,
  BitwiseOperator,
  ComparisonOperator,
  Unary,
} from '../syntax/tree.ts';
import type { Builder, Operand } from './builder.ts';
import { isExactly } from './checks.ts';

type ValueOperator = ArithmeticOperator | BitwiseOperator | '..';

interface OperatorInfo {
  readonly op: Op;
  readonly integerOp?: Op;
  readonly floatOp?: Op;
  readonly foldIntegers?: (left: Integer, right: Integer) => Integer;
  readonly foldFloats?: (left: number, right: number) => number;
}

const OPERATORS: Readonly<Record<ValueOperator, OperatorInfo>> = {
  '+': {
    op: Op.Add,
    integerOp: Op.AddInteger,
    floatOp: Op.AddFloat,
    foldIntegers: numeric.addIntegers,
    foldFloats: (left, right) => left + right,
  },
  '-': {
    op: Op.Subtract,
    integerOp: Op.SubtractInteger,
    floatOp: Op.SubtractFloat,
    foldIntegers: numeric.subtractIntegers,
    foldFloats: (left, right) => left - right,
  },
  '*': {
    op: Op.Multiply,
    integerOp: Op.MultiplyInteger,
    floatOp: Op.MultiplyFloat,
    foldIntegers: numeric.multiplyIntegers,
    foldFloats: (left, right) => left * right,
  },
  '/': { op: Op.Divide, floatOp: Op.DivideFloat, foldFloats: (left, right) => left / right },
  '^': { op: Op.Power, foldFloats: numeric.power },
  '%': { op: Op.Modulo },
  '//': { op: Op.FloorDivide },
  '&': { op: Op.And, foldIntegers: numeric.bitwiseAnd },
  '|': { op: Op.Or, foldIntegers: numeric.bitwiseOr },
  '~': { op: Op.Xor, foldIntegers: numeric.bitwiseXor },
  '<<': { op: Op.ShiftLeft, foldIntegers: numeric.shiftLeft },
  '>>': { op: Op.ShiftRight, foldIntegers: numeric.shiftRight },
  '..': { op: Op.Concat },
};

const UNARY_OPS = { '-': Op.Negate, '~': Op.Complement, '#': Op.Length, not: Op.Not } as const;

/** The jump that is taken when the comparison holds, its opposite, and whether the operands swap. */
const COMPARISONS: Readonly<Record<ComparisonOperator, readonly [holds: Op, fails: Op, swaps: boolean]>> = {
  '==': [Op.JumpIfEqual, Op.JumpUnlessEqual, false],
  '~=': [Op.JumpUnlessEqual, Op.JumpIfEqual, false],
  '<': [Op.JumpIfLess, Op.JumpUnlessLess, false],
  '<=': [Op.JumpIfLessEqual, Op.JumpUnlessLessEqual, false],
  '>': [Op.JumpIfLess, Op.JumpUnlessLess, true],
  '>=': [Op.JumpIfLessEqual, Op.JumpUnlessLessEqual, true],
};

export function isComparison(node: Binary): boolean {
  return node.operator in COMPARISONS;
}

/** Gives the jump, which is taken when the comparison's truth is `when`. */
export function emitComparison(
  builder: Builder,
  node: Binary,
  left: Operand,
  right: Operand,
  when: boolean,
): number {
  const [holds, fails, swaps] = COMPARISONS[node.operator as ComparisonOperator];
  return builder.at(node.end - 1).emit(when ? holds : fails, swaps ? right : left, swaps ? left : right);
}

export function emitBinary(
  builder: Builder,
  node: Binary,
  left: Operand,
  right: Operand,
  base: number,
  target: number | undefined,
): Operand {
  const info = OPERATORS[node.operator as ValueOperator];
  const folded =
    left < 0 && right < 0 ? fold(info, builder.constants[~left], builder.constants[~right]) : undefined;
  if (folded !== undefined) return builder.constant(folded);
  const type = builder.resolution.typeOf(node);
  const typedOp = isExactly(type, 'integer')
    ? info.integerOp
    : isExactly(type, 'number')
      ? info.floatOp
      : undefined;
  return builder.at(node.operatorStart).produce(typedOp ?? info.op, base, target, left, right);
}

function fold({ foldIntegers, foldFloats }: OperatorInfo, left: Constant, right: Constant): Constant {
  if (foldIntegers !== undefined && isInteger(left) && isInteger(right)) return foldIntegers(left, right);
  if (foldFloats === undefined || !isNumber(left) || !isNumber(right)) return undefined;
  return float(foldFloats(toDouble(left), toDouble(right)));
}

export function emitUnary(
  builder: Builder,
  node: Unary,
  operand: Operand,
  base: number,
  target: number | undefined,
): Operand {
  const value = operand < 0 ? builder.constants[~operand] : undefined;
  if (node.operator === '-' && isNumber(value)) {
    return builder.constant(isInteger(value) ? numeric.subtractIntegers(0, value) : float(-toDouble(value)));
  }
  if (node.operator === '~' && isInteger(value)) return builder.constant(numeric.bitwiseXor(value, -1));
  return builder.at(node.start).produce(UNARY_OPS[node.operator], base, target, operand);
}
