/** Bitwise operators. They compute both halves, and the high one is dropped wherever a mask ends its use. */
import { Op, type Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { isOnly, Kind } from '../../../runtime/vm/feedback.ts';
import { eventOf } from '../../../runtime/vm/metamethods.ts';
import type { Emitter } from '../emitter.ts';
import { asDouble, asInteger, asWideInteger, fitsInt32 } from '../guards.ts';
import { fits, Form, halves, INT32, isSafe, isWithin, SAFE, safeInteger, UINT32 } from '../known.ts';
import type { Known, Range } from '../known.ts';
import { halvesOf } from '../representation.ts';
import { applyGenerally, guardBoth, operandsOf, type Operands } from './operands.ts';

export function emitBitwise(emitter: Emitter, { op, a, b, c }: Instruction): void {
  const left = emitter.operand(b);
  emitter.set(
    a,
    bitwise(emitter, op, operandsOf(emitter, left, op === Op.Complement ? left : emitter.operand(c))),
  );
}

/** Code written for Lua 5.1 often has floats here, such as `2^32 - 1`. */
function withoutFloats(emitter: Emitter, operands: Operands): Operands {
  if (
    (operands.kinds & Kind.Float) === 0 ||
    !isOnly(operands.kinds, Kind.Safe | Kind.Float) ||
    emitter.distrust > 0
  )
    return operands;
  const [left, right] = guardBoth(emitter, operands, (_, value, likely) => {
    if (isSafe(value)) return value;
    const raw = asDouble(emitter, value, likely);
    emitter.failIf(`!Number.isSafeInteger(${raw})`);
    return safeInteger(emitter.define(`${raw} + 0`), SAFE);
  });
  return { left, right, leftKinds: Kind.Safe, rightKinds: Kind.Int32, kinds: Kind.Safe };
}

function bitwise(emitter: Emitter, op: Op, given: Operands): Known {
  const operands = withoutFloats(emitter, given);
  const isShift = op === Op.ShiftLeft || op === Op.ShiftRight;
  if (!isOnly(operands.kinds, Kind.Integer) || (isShift && operands.rightKinds !== Kind.Int32)) {
    return applyGenerally(emitter, 'bitwise', eventOf(op), operands);
  }
  if (isShift) {
    const count = asInteger(emitter, operands.right, INT32);
    return shift(emitter, asBits(emitter, operands.left, operands.leftKinds), count, op === Op.ShiftLeft);
  }
  const [left, right] = guardBoth(emitter, operands, asBits);
  if (op === Op.Complement) return combine(emitter, '^', left, emitter.constant(-1));
  return combine(emitter, op === Op.And ? '&' : op === Op.Or ? '|' : '^', left, right);
}

/** An operand that is too large for 32 signed bits is most often a word of 32 unsigned ones. */
function asBits(emitter: Emitter, value: Known, likely: Kind): Known {
  const isUnknown = value.form === Form.Tagged && !isSafe(value);
  const isWord = isUnknown && isOnly(likely, Kind.Safe) && likely !== Kind.Int32 && emitter.distrust === 0;
  return isWord ? asInteger(emitter, value, UINT32) : asWideInteger(emitter, value, likely);
}

function unsigned(emitter: Emitter, low: string, max: number): Known {
  return safeInteger(emitter.defineOptional(max > INT32[1] ? `(${low}) >>> 0` : `(${low}) | 0`), [0, max]);
}

function combine(emitter: Emitter, operator: string, left: Known, right: Known): Known {
  const [leftLow, leftHigh] = halvesOf(emitter, left);
  const [rightLow, rightHigh] = halvesOf(emitter, right);
  const low = `${leftLow} ${operator} ${rightLow}`;
  const maxima = [left, right].filter((value) => isWithin(value, UINT32)).map((value) => value.max);
  if (operator === '&' && maxima.length > 0) return unsigned(emitter, low, Math.min(...maxima));
  if (maxima.length === 2) return unsigned(emitter, low, 2 ** (32 - Math.clz32(Math.max(...maxima))) - 1);
  if (fitsInt32(left) && fitsInt32(right)) return safeInteger(emitter.defineOptional(low), INT32);
  return halves(emitter.defineOptional(low), emitter.defineOptional(`${leftHigh} ${operator} ${rightHigh}`));
}

function shift(emitter: Emitter, value: Known, count: Known, isLeft: boolean): Known {
  if (count.min === count.max) return constantShift(emitter, value, isLeft ? count.min : -count.min);
  const [low, high] = halvesOf(emitter, value);
  if (emitter.distrust > 0) {
    const operands = `${high}, ${low}, ${isLeft ? count.code : `0 - ${count.code}`}`;
    return halves(
      emitter.defineOptional(`${emitter.support('shiftLow')}(${operands})`),
      emitter.defineOptional(`${emitter.support('shiftHigh')}(${operands})`),
    );
  }
  const { code } = asInteger(emitter, count, [0, 31]);
  // Two steps, because JavaScript takes a count of 32 for 0.
  if (isLeft) {
    return halves(
      emitter.defineOptional(`${low} << ${code}`),
      emitter.defineOptional(`${high} << ${code} | ${low} >>> 1 >>> 31 - ${code}`),
    );
  }
  if (isWithin(value, UINT32)) return unsigned(emitter, `${low} >>> ${code}`, value.max);
  return halves(
    emitter.defineOptional(`${low} >>> ${code} | ${high} << 1 << 31 - ${code}`),
    emitter.defineOptional(`${high} >>> ${code} | 0`),
  );
}

/** To the left; a negative count shifts right. */
function constantShift(emitter: Emitter, value: Known, count: number): Known {
  if (count === 0) return value;
  const distance = Math.abs(count);
  if (distance >= 64) return emitter.constant(0);
  const [low, high] = halvesOf(emitter, value);
  if (count > 0) {
    const range: Range = [value.min * 2 ** count, value.max * 2 ** count];
    if (isSafe(value) && range[0] === range[1] && Number.isSafeInteger(range[0]))
      return emitter.constant(range[0]);
    if (count >= 32)
      return halves(emitter.defineOptional('0'), emitter.defineOptional(`${low} << ${count - 32}`));
    if (isSafe(value) && fits(range, INT32))
      return safeInteger(emitter.defineOptional(`${low} << ${count}`), range);
    if (isSafe(value) && fits(range, UINT32)) return unsigned(emitter, `${low} << ${count}`, range[1]);
    return halves(
      emitter.defineOptional(`${low} << ${count}`),
      emitter.defineOptional(`${high} << ${count} | ${low} >>> ${32 - count}`),
    );
  }
  if (distance >= 32) return unsigned(emitter, `${high} >>> ${distance - 32}`, 2 ** (64 - distance) - 1);
  if (isWithin(value, UINT32)) return unsigned(emitter, `${low} >>> ${distance}`, value.max >>> distance);
  return halves(
    emitter.defineOptional(`${low} >>> ${distance} | ${high} << ${32 - distance}`),
    emitter.defineOptional(`${high} >>> ${distance}`),
  );
}
