/** A 64-bit integer as two signed 32-bit halves, which compute several times as fast as a `bigint`. */
import { MAX_SAFE, type Integer } from './numbers.ts';

export const TWO_TO_32 = 2 ** 32;

// Scratch space, never read across calls. Typed arrays are little-endian wherever V8 runs Node.
const whole = new BigInt64Array(1);
const halves = new Int32Array(whole.buffer);

export function lowHalf(value: Integer): number {
  if (typeof value === 'number') return value | 0;
  whole[0] = value;
  return halves[0];
}

export function highHalf(value: Integer): number {
  if (typeof value === 'number') return Math.floor(value / TWO_TO_32) | 0;
  whole[0] = value;
  return halves[1];
}

export function fromHalves(high: number, low: number): Integer {
  if (high === low >> 31) return low;
  const value = high * TWO_TO_32 + (low >>> 0);
  if (Math.abs(value) <= MAX_SAFE) return value;
  halves[0] = low;
  halves[1] = high;
  return whole[0];
}

/** The high half of a product. The double product is off by at most 2^11, which the rounding removes. */
export function multiplyHigh(leftHigh: number, leftLow: number, rightHigh: number, rightLow: number): number {
  const low = Math.imul(leftLow, rightLow) >>> 0;
  const carry = (((leftLow >>> 0) * (rightLow >>> 0) - low) / TWO_TO_32 + 0.5) | 0;
  return (carry + Math.imul(leftHigh, rightLow) + Math.imul(leftLow, rightHigh)) | 0;
}

/** The low half of a logical shift left; a negative count shifts right. */
export function shiftLow(high: number, low: number, count: number): number {
  if (count >= 0) return count < 32 ? low << count : 0;
  if (count > -32) return (low >>> -count) | (high << (32 + count));
  return count > -64 ? (high >>> (-count - 32)) | 0 : 0;
}

/** The high half of a logical shift left; a negative count shifts right. */
export function shiftHigh(high: number, low: number, count: number): number {
  if (count <= 0) return count > -32 ? (high >>> -count) | 0 : 0;
  if (count < 32) return (high << count) | (low >>> (32 - count));
  return count < 64 ? low << (count - 32) : 0;
}

/** Lua's `%` for a divisor from 1 to 2^36, in three steps that each stay exact. */
export function moduloHalves(high: number, low: number, divisor: number): number {
  let rest = high - Math.floor(high / divisor) * divisor;
  rest = rest * 65536 + (low >>> 16);
  rest -= Math.floor(rest / divisor) * divisor;
  rest = rest * 65536 + (low & 65535);
  return rest - Math.floor(rest / divisor) * divisor;
}
