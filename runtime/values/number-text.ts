/** Numbers to text and back, as the reference converts them. */
import { formatGeneral } from './float-text.ts';
import { float, integer, isInteger, isNumber, toDouble, type LuaNumber } from './numbers.ts';
import type { Value } from './value.ts';

const SIGNIFICANT_DIGITS = 14;

export function numberToString(value: LuaNumber): string {
  if (isInteger(value)) return `${value}`;
  const double = toDouble(value);
  // JavaScript cannot see the sign of a NaN. This is how the reference prints 0/0 on x86.
  if (Number.isNaN(double)) return '-nan';
  return double < 0 || Object.is(double, -0) ? `-${magnitudeToString(-double)}` : magnitudeToString(double);
}

function magnitudeToString(magnitude: number): string {
  if (magnitude === Infinity) return 'inf';
  // At most 14 digits spell these exactly, and JavaScript's shortest form is several times as fast.
  if (magnitude < 1e10 && Math.round(magnitude * 1e4) / 1e4 === magnitude) {
    return Math.floor(magnitude) === magnitude ? `${magnitude}.0` : `${magnitude}`;
  }
  const text = formatGeneral(magnitude, SIGNIFICANT_DIGITS);
  return text.includes('.') || text.includes('e') ? text : `${text}.0`;
}

// No two parts of either expression can match the same character, so both take linear time.
const DECIMAL = /^[ \t-\r]*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?[ \t-\r]*$/i;
const HEXADECIMAL = /^[ \t-\r]*([-+]?)0x([\da-f]*)(?:\.([\da-f]*))?(?:p([-+]?\d+))?[ \t-\r]*$/i;
const FLOAT_MARK = /[.e]/i;
/** This many decimal digits always make a safe integer. */
const SAFE_DIGITS = 15;

export function stringToNumber(text: string): LuaNumber | undefined {
  return parseShortDecimal(text) ?? (DECIMAL.test(text) ? parseDecimal(text) : parseHexadecimal(text));
}

/** The number that a value is, or that a string spells. */
export function coerceToNumber(value: Value): LuaNumber | undefined {
  if (isNumber(value)) return value;
  return typeof value === 'string' ? stringToNumber(value) : undefined;
}

/** The usual forms, such as `-12` and `3.25`. Dividing two exact doubles rounds correctly. */
function parseShortDecimal(text: string): LuaNumber | undefined {
  const first = text.startsWith('-') ? 1 : 0;
  if (text.length === first || text.length - first > SAFE_DIGITS) return undefined;
  let digits = 0;
  let divisor = 0;
  for (let index = first; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      divisor *= 10;
    } else if (text[index] === '.' && divisor === 0 && index > first) {
      divisor = 1;
    } else {
      return undefined;
    }
  }
  if (divisor === 0) return first === 0 ? digits : 0 - digits;
  return float((first === 0 ? digits : -digits) / divisor);
}

function parseDecimal(text: string): LuaNumber {
  const double = Number(text);
  if (FLOAT_MARK.test(text) || Math.abs(double) > 2 ** 63) return float(double);
  if (Number.isSafeInteger(double)) return double + 0;
  const exact = BigInt(text);
  return BigInt.asIntN(64, exact) === exact ? exact : float(double);
}

function parseHexadecimal(text: string): LuaNumber | undefined {
  const parts: (string | undefined)[] | null = HEXADECIMAL.exec(text);
  if (parts === null) return undefined;
  const [, sign, whole = '', fraction, exponent] = parts;
  const digits = whole + (fraction ?? '');
  if (digits === '') return undefined;
  if (fraction === undefined && exponent === undefined) {
    const wrapped = BigInt(`0x${digits.slice(-16)}`);
    return integer(sign === '-' ? -wrapped : wrapped);
  }
  const magnitude = scaleHexadecimal(digits, Number(exponent ?? 0) - 4 * (digits.length - whole.length));
  return float(sign === '-' ? -magnitude : magnitude);
}

/** More digits than a double holds. Of the rest it matters only whether any is not zero. */
const DECISIVE_DIGITS = 16;
const MIN_EXPONENT = -1074;

/** The double nearest to the digits times 2^exponent. */
function scaleHexadecimal(allDigits: string, exponent: number): number {
  const digits = allDigits.replace(/^0+/, '');
  if (digits === '') return 0;
  const isInexact = /[^0]/.test(digits.slice(DECISIVE_DIGITS));
  const kept = digits.slice(0, DECISIVE_DIGITS).padEnd(DECISIVE_DIGITS, '0') + (isInexact ? '1' : '0');
  const significand = BigInt(`0x${kept}`);
  const scale = exponent + 4 * (digits.length - kept.length);
  const width = significand.toString(2).length;
  const dropped = Math.max(width - 53, MIN_EXPONENT - scale);
  if (dropped > width) return 0;
  const shift = BigInt(dropped);
  const halfToEven = (1n << (shift - 1n)) - 1n + ((significand >> shift) & 1n);
  return Number((significand + halfToEven) >> shift) * 2 ** (scale + dropped);
}
