/** Lua's operators on numbers. Coercions, metamethods and errors are the caller's business. */
import { fromHalves, highHalf, lowHalf, multiplyHigh, shiftHigh, shiftLow } from './halves.ts';
import { integer, MAX_SAFE, type Integer } from './numbers.ts';

export function addIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const sum = left + right;
    if (Math.abs(sum) <= MAX_SAFE) return sum;
  }
  return integer(BigInt(left) + BigInt(right));
}

export function subtractIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const difference = left - right;
    if (Math.abs(difference) <= MAX_SAFE) return difference;
  }
  return integer(BigInt(left) - BigInt(right));
}

export function multiplyIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const product = left * right;
    if (Math.abs(product) <= MAX_SAFE) return product + 0;
  }
  const leftLow = lowHalf(left);
  const rightLow = lowHalf(right);
  const high = multiplyHigh(highHalf(left), leftLow, highHalf(right), rightLow);
  return fromHalves(high, Math.imul(leftLow, rightLow));
}

/** The divisor is not zero. A quotient of safe integers never rounds up to the next integer. */
export function floorDivideIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') return Math.floor(left / right) + 0;
  const dividend = BigInt(left);
  const divisor = BigInt(right);
  const roundedUp = dividend % divisor !== 0n && dividend < 0n !== divisor < 0n;
  return integer(dividend / divisor - (roundedUp ? 1n : 0n));
}

/** The divisor is not zero. */
export function moduloIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const rest = left % right;
    return rest !== 0 && rest < 0 !== right < 0 ? rest + right : rest + 0;
  }
  const divisor = BigInt(right);
  const rest = BigInt(left) % divisor;
  return integer(rest !== 0n && rest < 0n !== divisor < 0n ? rest + divisor : rest);
}

export function moduloFloats(left: number, right: number): number {
  // `%` on doubles is ten times as slow as a division, which is exact for whole numbers of this size.
  if (
    left > 0 &&
    left <= MAX_SAFE &&
    right >= 1 &&
    right <= MAX_SAFE &&
    Math.floor(left) === left &&
    Math.floor(right) === right
  ) {
    return left - Math.floor(left / right) * right;
  }
  const rest = left % right;
  return rest * right < 0 ? rest + right : rest;
}

/** C's `pow`, which gives 1 in two cases where JavaScript gives NaN. */
export function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (exponent === 2) return base * base;
  // V8's approximation misses some powers of ten by one bit, which programs notice when they scale.
  if (base === 10 && Number.isInteger(exponent) && Math.abs(exponent) < 400) return Number(`1e${exponent}`);
  return base ** exponent;
}

export function bitwiseAnd(left: Integer, right: Integer): Integer {
  return fromHalves(highHalf(left) & highHalf(right), lowHalf(left) & lowHalf(right));
}

export function bitwiseOr(left: Integer, right: Integer): Integer {
  return fromHalves(highHalf(left) | highHalf(right), lowHalf(left) | lowHalf(right));
}

export function bitwiseXor(left: Integer, right: Integer): Integer {
  return fromHalves(highHalf(left) ^ highHalf(right), lowHalf(left) ^ lowHalf(right));
}

export function shiftLeft(value: Integer, count: Integer): Integer {
  if (typeof count === 'bigint') return 0;
  const high = highHalf(value);
  const low = lowHalf(value);
  return fromHalves(shiftHigh(high, low, count), shiftLow(high, low, count));
}

export function shiftRight(value: Integer, count: Integer): Integer {
  return typeof count === 'bigint' ? 0 : shiftLeft(value, 0 - count);
}
