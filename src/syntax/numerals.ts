import type { FloatLiteral, IntegerLiteral } from './tree.ts';

/** Decimal integers of up to this many digits are safe integers. */
const SAFE_DIGITS = 15;
const MAX_INTEGER = 2n ** 63n - 1n;
const SIGNIFICAND_BITS = 53;
const LOWEST_BIT_EXPONENT = -1074;
const HEX_NUMERAL = /^0x([\da-f]*)(\.[\da-f]*)?(?:p(.*))?$/i;

function narrowed(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** `significand * 2 ** exponent`, rounded once, to the nearest even. */
function scaled(significand: bigint, exponent: number): number {
  const bits = significand.toString(2).length;
  const excess = Math.max(0, bits - SIGNIFICAND_BITS, LOWEST_BIT_EXPONENT - exponent);
  if (significand === 0n || excess > bits) return 0;
  let kept = significand >> BigInt(excess);
  const twiceRemainder = (significand - (kept << BigInt(excess))) * 2n;
  const unit = 1n << BigInt(excess);
  if (twiceRemainder > unit || (twiceRemainder === unit && (kept & 1n) === 1n)) kept++;
  // In two steps, since a power of two in the subnormal range is not computed exactly everywhere.
  const half = Math.trunc((exponent + excess) / 2);
  return Number.isFinite(half) ? Number(kept) * 2 ** half * 2 ** (exponent + excess - half) : Infinity;
}

/** The literal for a well-formed numeral. Hexadecimal integers wrap; decimal ones overflow to floats. */
export function readNumeral(text: string, start: number, end: number): IntegerLiteral | FloatLiteral {
  let small = 0;
  let at = start;
  for (; at < end; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) break;
    small = small * 10 + digit;
  }
  if (at === end && end - start <= SAFE_DIGITS) return { kind: 'Integer', start, end, value: small };

  const numeral = text.slice(start, end);
  if (at === end && small < 2 ** 64 && BigInt(numeral) <= MAX_INTEGER) {
    return { kind: 'Integer', start, end, value: narrowed(BigInt(numeral)) };
  }
  const hex = HEX_NUMERAL.exec(numeral);
  if (hex === null) return { kind: 'Float', start, end, value: Number(numeral) };

  const [, whole, point, exponent]: (string | undefined)[] = hex;
  if (point === undefined && exponent === undefined) {
    return { kind: 'Integer', start, end, value: narrowed(BigInt.asIntN(64, BigInt(numeral))) };
  }
  const fraction = point?.slice(1) ?? '';
  const value = scaled(BigInt(`0x${whole}${fraction}`), Number(exponent ?? 0) - 4 * fraction.length);
  return { kind: 'Float', start, end, value };
}
