/** Tests of truth, equality and order. */
import { Op, type Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { isTruthy } from '../../../runtime/values/value.ts';
import { isOnly, Kind } from '../../../runtime/vm/feedback.ts';
import { Event } from '../../../runtime/vm/metamethods.ts';
import type { Emitter } from '../emitter.ts';
import { asDouble, asKind, asTagged, asWideInteger } from '../guards.ts';
import { jumpTo } from '../jumps.ts';
import { constantOf, Form, is, isSafe, tagged, type Known } from '../known.ts';
import { spendOnText } from '../metering.ts';
import { halvesOf } from '../representation.ts';
import { applyGenerally, guardBoth, operandsOf, type Operands } from './operands.ts';

/** The kinds whose values are equal only to what JavaScript finds identical. */
const SIMPLE = Kind.Nil | Kind.Boolean | Kind.String;

export function truthOf(value: Known): string {
  if (value.isConstant) return String(isTruthy(constantOf(value)));
  if (is(value, Kind.Nil)) return 'false';
  if (is(value, Kind.Boolean)) return value.code;
  const tests = [];
  if ((value.kinds & Kind.Nil) !== 0) tests.push(`${value.code} !== undefined`);
  if ((value.kinds & Kind.Boolean) !== 0) tests.push(`${value.code} !== false`);
  return tests.join(' && ') || 'true';
}

export function negate(condition: string): string {
  if (condition === 'true' || condition === 'false') return String(condition === 'false');
  return `!(${condition})`;
}

export function emitNot(emitter: Emitter, { a, b }: Instruction): void {
  emitter.set(a, tagged(emitter.define(negate(truthOf(emitter.operand(b)))), Kind.Boolean));
}

export function emitTest(emitter: Emitter, value: Known, when: boolean, target: number): void {
  jumpTo(emitter, target, when ? truthOf(value) : negate(truthOf(value)));
}

export function emitComparison(emitter: Emitter, { op, a, b, c }: Instruction): void {
  const operands = operandsOf(emitter, emitter.operand(a), emitter.operand(b));
  const condition =
    op <= Op.JumpUnlessEqual
      ? equality(emitter, operands)
      : order(emitter, operands, op <= Op.JumpUnlessLess ? '<' : '<=');
  const when = op === Op.JumpIfEqual || op === Op.JumpIfLess || op === Op.JumpIfLessEqual;
  jumpTo(emitter, c, when ? condition : negate(condition));
}

/** A double orders safe integers and floats exactly. Nothing if the operands may be anything else. */
function compareNumbers(emitter: Emitter, operands: Operands, operator: string): string | undefined {
  const hasHalves = operands.left.form === Form.Halves || operands.right.form === Form.Halves;
  if (isOnly(operands.kinds, Kind.Safe | Kind.Float) && !hasHalves) {
    return guardBoth(emitter, operands, asDouble).join(` ${operator} `);
  }
  if (!isOnly(operands.kinds, Kind.Integer)) return undefined;
  const [[leftLow, leftHigh], [rightLow, rightHigh]] = guardBoth(emitter, operands, asWideInteger).map(
    (value) => halvesOf(emitter, value),
  );
  if (operator === '===') return `${leftLow} === ${rightLow} && ${leftHigh} === ${rightHigh}`;
  return `${leftHigh} < ${rightHigh} || ${leftHigh} === ${rightHigh} && ${leftLow} >>> 0 ${operator} ${rightLow} >>> 0`;
}

function order(emitter: Emitter, operands: Operands, operator: '<' | '<='): string {
  const numeric = compareNumbers(emitter, operands, operator);
  if (numeric !== undefined) return numeric;
  if (operands.kinds === Kind.String) {
    const texts = guardBoth(emitter, operands, (_, value) => asKind(emitter, value, Kind.String).code);
    spendOnText(emitter, texts[0]);
    return texts.join(` ${operator} `);
  }
  const isStrict = operator === '<';
  return truthOf(
    applyGenerally(
      emitter,
      isStrict ? 'lessThan' : 'lessEqual',
      isStrict ? Event.Less : Event.LessEqual,
      operands,
    ),
  );
}

function equality(emitter: Emitter, operands: Operands): string {
  const { left, right, leftKinds, rightKinds } = operands;
  if ((leftKinds & rightKinds & Kind.String) !== 0 && !left.isConstant && !right.isConstant)
    spendOnText(emitter, left.code);
  if (is(left, SIMPLE) || is(right, SIMPLE)) {
    if (left.isConstant && right.isConstant) return String(left.constant === right.constant);
    return (left.kinds & right.kinds) === 0 ? 'false' : `${left.code} === ${right.code}`;
  }
  const numeric = compareNumbers(emitter, operands, '===');
  if (numeric !== undefined) return numeric;
  const [first, second] = [asTagged(emitter, left), asTagged(emitter, right)];
  const identity = `${first.code} === ${second.code}`;
  if (leftKinds === Kind.String || rightKinds === Kind.String) {
    asKind(emitter, leftKinds === Kind.String ? first : second, Kind.String);
    return identity;
  }
  const objects = [first, second]
    .filter((value) => !isSafe(value))
    .map(({ code }) => `typeof ${code} === "object"`);
  const isDoubtful = `(${objects.join(' || ') || 'false'}) && !${emitter.support('isPlainEquality')}(${first.code}, ${second.code})`;
  if (emitter.site === null && emitter.distrust === 0 && (operands.kinds & Kind.Float) === 0) {
    emitter.failIf(`!(${identity}) && ${isDoubtful}`);
    return identity;
  }
  return truthOf(
    emitter.select((give) => {
      emitter.when(isDoubtful, () => give(applyGenerally(emitter, 'equals', Event.Equal, operands)));
      give(tagged(emitter.define(identity), Kind.Boolean));
    }),
  );
}
