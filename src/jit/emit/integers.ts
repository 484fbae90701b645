/** Integer arithmetic: in 32 bits or a double where the ranges or the feedback allow, else in two halves. */
import { Op } from '../../../runtime/bytecode/opcodes.ts';
import { TWO_TO_32 } from '../../../runtime/values/halves.ts';
import { MAX_SAFE } from '../../../runtime/values/numbers.ts';
import { isOnly, Kind, Saw } from '../../../runtime/vm/feedback.ts';
import type { Emitter } from '../emitter.ts';
import { asInteger, asLikelyInteger, asWideInteger, fitsInt32 } from '../guards.ts';
import { fits, Form, halves, INT32, isSafe, SAFE, safeInteger, tagged, UINT32 } from '../known.ts';
import type { Known, Range } from '../known.ts';
import { boxAll, halvesOf } from '../representation.ts';
import { guardBoth, type Operands } from './operands.ts';

/** Up to here, dividing and multiplying back stays exact in a double. */
const MAX_DIVIDED = 2 ** 52;
const MAX_HALVES_DIVISOR = 2 ** 36;

export function integerArithmetic(emitter: Emitter, op: Op, operands: Operands): Known {
  if (op === Op.Modulo || op === Op.FloorDivide) return division(emitter, op, operands);
  const isWide =
    (operands.kinds & Kind.Int64) !== 0 || (emitter.seen & Saw.Huge) !== 0 || emitter.distrust > 0;
  const [first, second] = guardBoth(emitter, operands, isWide ? asWideInteger : asLikelyInteger);
  const [left, right] = op === Op.Negate ? [emitter.constant(0), first] : [first, second];
  const binary = op === Op.Negate ? Op.Subtract : op;
  if (isSafe(left) && isSafe(right) && (!isWide || fits(resultRange(binary, left, right), SAFE))) {
    return safeArithmetic(emitter, binary, left, right);
  }
  return wideArithmetic(emitter, binary, left, right);
}

function resultRange(op: Op, left: Known, right: Known): Range {
  if (op === Op.Add) return [left.min + right.min, left.max + right.max];
  if (op === Op.Subtract) return [left.min - right.max, left.max - right.min];
  const corners = [left.min * right.min, left.min * right.max, left.max * right.min, left.max * right.max];
  return [left === right ? 0 : Math.min(...corners) + 0, Math.max(...corners) + 0];
}

function safeArithmetic(emitter: Emitter, op: Op, left: Known, right: Known): Known {
  const range = resultRange(op, left, right);
  if (range[0] === range[1] && fits(range, SAFE)) return emitter.constant(range[0]);
  const expression = `${left.code} ${op === Op.Add ? '+' : op === Op.Subtract ? '-' : '*'} ${right.code}`;
  if (fits(range, INT32)) {
    const wrapped = op === Op.Multiply ? `Math.imul(${left.code}, ${right.code})` : `(${expression}) | 0`;
    return safeInteger(emitter.define(wrapped), range);
  }
  const mayBeMinusZero = op === Op.Multiply && (left.min < 0 || right.min < 0);
  const staysSmall =
    emitter.seen !== 0 && (emitter.seen & (Saw.Large | Saw.Huge)) === 0 && emitter.distrust === 0;
  const result = emitter.define(mayBeMinusZero && !staysSmall ? `${expression} + 0` : expression);
  const bounds = staysSmall ? INT32 : SAFE;
  if (staysSmall) {
    emitter.failIf(`(${result} | 0) !== ${result}`);
    emitter.line(`${result} |= 0;`);
  } else if (!fits(range, SAFE)) {
    emitter.failIf(`Math.abs(${result}) > ${MAX_SAFE}`);
  }
  const common: Range = [Math.max(range[0], bounds[0]), Math.min(range[1], bounds[1])];
  return safeInteger(result, common[0] <= common[1] ? common : bounds);
}

function wideArithmetic(emitter: Emitter, op: Op, left: Known, right: Known): Known {
  const [leftLow, leftHigh] = halvesOf(emitter, left);
  const [rightLow, rightHigh] = halvesOf(emitter, right);
  if (op === Op.Multiply) {
    const low = emitter.defineOptional(`Math.imul(${leftLow}, ${rightLow})`);
    // As `multiplyHigh` does. Written out, it is dropped when only the low half is used.
    const carry = `(((${leftLow} >>> 0) * (${rightLow} >>> 0) - (${low} >>> 0)) / ${TWO_TO_32} + 0.5 | 0)`;
    const crossed = [
      [leftHigh, rightLow],
      [leftLow, rightHigh],
    ].filter((pair) => !pair.includes('0'));
    const terms = [carry, ...crossed.map((pair) => `Math.imul(${pair.join(', ')})`)];
    return halves(low, emitter.defineOptional(`${terms.join(' + ')} | 0`));
  }
  const sign = op === Op.Add ? '+' : '-';
  const low = emitter.defineOptional(`${leftLow} ${sign} ${rightLow} | 0`);
  // The carry comes from the top bits, since a comparison would become a branch that cannot be predicted.
  const carry =
    op === Op.Add
      ? `(${leftLow} & ${rightLow} | (${leftLow} | ${rightLow}) & ~${low}) >>> 31`
      : `(~${leftLow} & ${rightLow} | ~(${leftLow} ^ ${rightLow}) & ${low}) >>> 31`;
  return halves(low, emitter.defineOptional(`${leftHigh} ${sign} ${rightHigh} ${sign} (${carry}) | 0`));
}

/** Divisors are nearly always positive, and only then is the code inline. */
function division(emitter: Emitter, op: Op, operands: Operands): Known {
  const { left, right, leftKinds, rightKinds } = operands;
  const isWide = (leftKinds & Kind.Int64) !== 0 || (left.form === Form.Halves && leftKinds !== Kind.Int32);
  const limit = isWide ? MAX_HALVES_DIVISOR : MAX_DIVIDED;
  const mayBePositive = isOnly(rightKinds, Kind.Safe) && right.max > 0 && right.min <= limit;
  if (emitter.distrust > 0 || !mayBePositive || (isWide && op === Op.FloorDivide)) {
    return anyDivision(emitter, op, operands);
  }
  const dividend = (isWide ? asWideInteger : asLikelyInteger)(emitter, left, leftKinds);
  const divisor = asInteger(
    emitter,
    asLikelyInteger(emitter, right === left ? dividend : right, rightKinds),
    [1, limit],
  );
  return op === Op.Modulo ? remainder(emitter, dividend, divisor) : quotient(emitter, dividend, divisor);
}

function anyDivision(emitter: Emitter, op: Op, operands: Operands): Known {
  const pair = guardBoth(emitter, operands, asWideInteger);
  emitter.failIf(`(${halvesOf(emitter, pair[1]).join(' | ')}) === 0`);
  const result = emitter.define(
    `${emitter.support(op === Op.Modulo ? 'moduloIntegers' : 'floorDivideIntegers')}(${boxAll(emitter, pair)})`,
  );
  return pair.every(isSafe) ? safeInteger(result, SAFE) : tagged(result, Kind.Integer);
}

function exponentOf({ min, max }: Known): number | undefined {
  const exponent = Math.round(Math.log2(min));
  return min === max && 2 ** exponent === min ? exponent : undefined;
}

function remainder(emitter: Emitter, dividend: Known, divisor: Known): Known {
  const range: Range = [0, divisor.max - 1];
  const result = (expression: string): Known =>
    safeInteger(emitter.define(fits(range, INT32) ? `(${expression}) | 0` : expression), range);
  const [low, high] = halvesOf(emitter, dividend);
  if (exponentOf(divisor) !== undefined && fits(range, UINT32)) {
    return result(fits(range, INT32) ? `${low} & ${range[1]}` : `${low} >>> 0`);
  }
  if (!isSafe(dividend))
    return result(`${emitter.support('moduloHalves')}(${high}, ${low}, ${divisor.code})`);
  if (!fitsInt32(dividend) || !fitsInt32(divisor)) {
    // JavaScript's `%` on doubles is ten times as slow as a division.
    const { code } = asInteger(emitter, dividend, [-MAX_DIVIDED, MAX_SAFE]);
    return result(`${code} - Math.floor(${code} / ${divisor.code}) * ${divisor.code}`);
  }
  const rest = result(`${dividend.code} % ${divisor.code}`);
  if (dividend.min < 0)
    emitter.line(`if (${rest.code} < 0) ${rest.code} = ${rest.code} + ${divisor.code} | 0;`);
  return rest;
}

function quotient(emitter: Emitter, dividend: Known, divisor: Known): Known {
  const { code, min, max } = dividend;
  const range: Range = [
    Math.floor(min / (min < 0 ? divisor.min : divisor.max)),
    Math.floor(Math.max(max, 0) / divisor.min),
  ];
  const exponent = exponentOf(divisor);
  let expression = `Math.floor(${code} / ${divisor.code})`;
  if (fitsInt32(dividend) && exponent !== undefined && exponent < 32) expression = `${code} >> ${exponent}`;
  else if (fitsInt32(dividend) && min >= 0) expression = `${code} / ${divisor.code} | 0`;
  else if (fitsInt32(dividend))
    expression = `${code} >= 0 ? ${code} / ${divisor.code} | 0 : ${expression} | 0`;
  return safeInteger(emitter.define(expression), range);
}
