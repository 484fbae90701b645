/** Chooses how an arithmetic operator computes, and emits it for floats. */
import { Op, untyped, type Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { isNumber, MAX_SAFE } from '../../../runtime/values/numbers.ts';
import type { Value } from '../../../runtime/values/value.ts';
import { isOnly, Kind } from '../../../runtime/vm/feedback.ts';
import { eventOf } from '../../../runtime/vm/metamethods.ts';
import { arithmetic as compute } from '../../../runtime/vm/operations.ts';
import type { Emitter } from '../emitter.ts';
import { asDouble, asFloat, asMixed } from '../guards.ts';
import { constantOf, double, Form, is, mixed, type Known } from '../known.ts';
import { integerArithmetic } from './integers.ts';
import { applyGenerally, guardBoth, operandsOf, type Operands } from './operands.ts';

export function emitArithmetic(emitter: Emitter, instruction: Instruction): void {
  const op = untyped(instruction.op);
  const left = emitter.operand(instruction.b);
  const operands = operandsOf(emitter, left, op === Op.Negate ? left : emitter.operand(instruction.c));
  emitter.set(instruction.a, arithmetic(emitter, op, operands));
}

function arithmetic(emitter: Emitter, op: Op, operands: Operands): Known {
  const { kinds, leftKinds, rightKinds } = operands;
  const folded = fold(emitter, op, operands);
  if (folded !== undefined) return emitter.constant(folded);
  const givesFloat = op === Op.Divide || op === Op.Power;
  if (isOnly(kinds, Kind.Integer) && !givesFloat) return integerArithmetic(emitter, op, operands);
  if (isOnly(kinds, Kind.Number) && [leftKinds, rightKinds].every(convertsInline)) {
    if (givesFloat || leftKinds === Kind.Float || rightKinds === Kind.Float) {
      const [left, right] = guardBoth(emitter, operands, givesFloat ? asDouble : asFloatIfLikely);
      return double(emitter.define(floatExpression(emitter, op, left, right)));
    }
    if ((kinds & Kind.Int64) === 0 && emitter.distrust === 0) return mixedArithmetic(emitter, op, operands);
  }
  return applyGenerally(emitter, 'arithmetic', eventOf(op), operands);
}

/** The result for two constant numbers, unless it could be an error. */
function fold({ vm }: Emitter, op: Op, { left, right }: Operands): Value {
  const [x, y] = [constantOf(left), constantOf(right)];
  return isNumber(x) && isNumber(y) && y !== 0 ? (compute(vm, eventOf(op), x, y, 0) ?? undefined) : undefined;
}

function convertsInline(kinds: Kind): boolean {
  return (kinds & Kind.Int64) === 0 || isOnly(kinds, Kind.Integer);
}

/** The result is a float only because an operand is, so that much must be tested. */
function asFloatIfLikely(emitter: Emitter, value: Known, likely: Kind): string {
  return likely === Kind.Float ? asFloat(emitter, value).code : asDouble(emitter, value, likely);
}

function floatExpression(emitter: Emitter, op: Op, left: string, right: string): string {
  switch (op) {
    case Op.Add:
      return `${left} + ${right}`;
    case Op.Subtract:
      return `${left} - ${right}`;
    case Op.Multiply:
      return `${left} * ${right}`;
    case Op.Divide:
      return `${left} / ${right}`;
    case Op.FloorDivide:
      return `Math.floor(${left} / ${right})`;
    case Op.Modulo:
      return `${emitter.support('moduloFloats')}(${left}, ${right})`;
    case Op.Power:
      return right === '2' ? `${left} * ${left}` : `${emitter.support('power')}(${left}, ${right})`;
    default:
      return `-${left}`;
  }
}

/** For operands that are sometimes integers and sometimes floats. Safe integers compute as doubles do. */
function mixedArithmetic(emitter: Emitter, op: Op, operands: Operands): Known {
  const [left, right] = guardBoth(emitter, operands, asMixed);
  const result = emitter.define(floatExpression(emitter, op, left.code, right.code));
  const isFloat = emitter.define(`${floatTest(left)} || ${floatTest(right)}`);
  // A division by zero gives NaN or an infinity, which fails the test too.
  emitter.failIf(`!${isFloat} && !(Math.abs(${result}) <= ${MAX_SAFE})`);
  if (op !== Op.Add && op !== Op.Subtract) emitter.line(`if (!${isFloat}) ${result} += 0;`);
  return mixed(result, isFloat);
}

/** Of a raw number. */
export function floatTest(value: Known): string {
  return value.form === Form.Mixed ? value.second : String(is(value, Kind.Float));
}
