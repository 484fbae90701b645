/** One conversion of `string.format`, as C's `printf` does it. */
import { formatFixed, formatGeneral, formatHexadecimal, formatScientific } from '../../values/float-text.ts';
import { MIN_INTEGER, isInteger, toDouble, type Integer, type LuaNumber } from '../../values/numbers.ts';
import type { Heap } from '../../vm/heap.ts';
import { TextBuilder } from './text-builder.ts';

const DEFAULT_PRECISION = 6;

export interface Conversion {
  readonly letter: string;
  /** The `-` flag. */
  readonly isLeftAligned: boolean;
  /** The `0` flag. */
  readonly padsWithZeros: boolean;
  /** The `#` flag. */
  readonly isAlternate: boolean;
  /** What the `+` and space flags put before a number that is not negative. */
  readonly positiveSign: string;
  readonly width: number;
  readonly precision: number | undefined;
}

export function pad(text: string, { width, isLeftAligned }: Conversion): string {
  if (text.length >= width) return text;
  return isLeftAligned ? text.padEnd(width) : text.padStart(width);
}

/** `%d` and `%i` */
export function convertSigned(value: Integer, conversion: Conversion): string {
  if (value < 0) return layOutInteger('-', `${-value}`, conversion);
  return layOutInteger(conversion.positiveSign, `${value}`, conversion);
}

/** `%u`, `%o`, `%x` and `%X` */
export function convertUnsigned(value: Integer, conversion: Conversion): string {
  const { letter, isAlternate, precision } = conversion;
  const unsigned = value < 0 ? BigInt.asUintN(64, BigInt(value)) : value;
  if (letter === 'u') return layOutInteger('', `${unsigned}`, conversion);
  if (letter === 'o') {
    const digits = unsigned.toString(8);
    const needsZero = isAlternate && (value === 0 ? precision === 0 : digits.length >= (precision ?? 0));
    return layOutInteger(needsZero ? '0' : '', digits, conversion);
  }
  const digits = unsigned.toString(16);
  const prefix = isAlternate && value !== 0 ? `0${letter}` : '';
  return layOutInteger(prefix, letter === 'X' ? digits.toUpperCase() : digits, conversion);
}

function layOutInteger(prefix: string, digits: string, conversion: Conversion): string {
  const { precision } = conversion;
  if (precision === undefined) return layOut(prefix, digits, conversion);
  return pad(prefix + (precision === 0 && digits === '0' ? '' : digits.padStart(precision, '0')), conversion);
}

function layOut(prefix: string, digits: string, conversion: Conversion): string {
  if (!conversion.padsWithZeros || conversion.isLeftAligned) return pad(prefix + digits, conversion);
  return prefix + digits.padStart(conversion.width - prefix.length, '0');
}

/** `%a`, `%e`, `%f`, `%g` and their capitals. */
export function convertFloat(value: number, conversion: Conversion): string {
  const { letter } = conversion;
  const sign = hasMinus(value) ? '-' : conversion.positiveSign;
  const text = Number.isFinite(value)
    ? layOut(
        letter === 'a' || letter === 'A' ? `${sign}0x` : sign,
        floatDigits(Math.abs(value), conversion),
        conversion,
      )
    : pad(sign + nonFiniteName(value), conversion);
  return letter < 'a' ? text.toUpperCase() : text;
}

function floatDigits(magnitude: number, { letter, precision, isAlternate }: Conversion): string {
  const decimals = precision ?? DEFAULT_PRECISION;
  let digits: string;
  if (letter === 'f') digits = formatFixed(magnitude, decimals);
  else if (letter === 'g' || letter === 'G')
    digits = formatGeneral(magnitude, Math.max(decimals, 1), isAlternate);
  else if (letter === 'e' || letter === 'E') digits = formatScientific(magnitude, decimals);
  else digits = formatHexadecimal(magnitude, precision);
  return isAlternate && !digits.includes('.') ? digits.replace(/^\d+/, '$&.') : digits;
}

/** A NaN has one, as in `tostring`. */
function hasMinus(value: number): boolean {
  return !(value >= 0) || Object.is(value, -0);
}

function nonFiniteName(value: number): string {
  return Number.isNaN(value) ? 'nan' : 'inf';
}

/** `%q` */
export function quoteNumber(value: LuaNumber): string {
  // The decimal numeral of the least integer would be read back as a float.
  if (isInteger(value)) return value === MIN_INTEGER ? '0x8000000000000000' : `${value}`;
  const double = toDouble(value);
  const magnitude = Number.isFinite(double)
    ? `0x${formatHexadecimal(Math.abs(double), undefined)}`
    : nonFiniteName(double);
  return hasMinus(double) ? `-${magnitude}` : magnitude;
}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const DELETE = 0x7f;

/** `%q` */
export function quoteString(heap: Heap, text: string): string {
  const quoted = new TextBuilder();
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const byte = text.charCodeAt(index);
    if (byte >= 0x20 && byte !== QUOTE && byte !== BACKSLASH && byte !== DELETE) continue;
    quoted.add(`${text.slice(copied, index)}\\${escapeAt(text, index)}`);
    copied = index + 1;
  }
  quoted.add(text.slice(copied));
  return `"${quoted.finish(heap)}"`;
}

function escapeAt(text: string, index: number): string {
  if ('"\\\n'.includes(text[index])) return text[index];
  const following = text.charAt(index + 1);
  return `${text.charCodeAt(index)}`.padStart(following >= '0' && following <= '9' ? 3 : 1, '0');
}
