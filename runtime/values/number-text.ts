/** Numbers to text and back, as the reference converts them. */
import { float, integer, isInteger, isNumber, toDouble, type LuaNumber } from './numbers.ts';
import type { Value } from './value.ts';

export function numberToString(value: LuaNumber): string {
  if (isInteger(value)) return String(value);
  const text = formatGeneral(toDouble(value));
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** C's `%.14g`. */
function formatGeneral(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : value < 0 ? '-inf' : '-nan';
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const [mantissa, exponent] = value.toExponential(13).split('e');
  const rounded = Number(`${mantissa}e${exponent}`);
  const magnitude = Number(exponent);
  if (magnitude >= -4 && magnitude < 14) return String(rounded);
  return `${mantissa.replace(/\.?0+$/, '')}e${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
}

const SPACE = /^[ \t-\r]+|[ \t-\r]+$/g;

export function stringToNumber(text: string): LuaNumber | undefined {
  const trimmed = text.replace(SPACE, '');
  if (/^[-+]?\d+$/.test(trimmed)) {
    const value = BigInt(trimmed);
    return BigInt.asIntN(64, value) === value ? integer(value) : float(Number(trimmed));
  }
  return /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/.test(trimmed) ? float(Number(trimmed)) : undefined;
}

/** The number that a value is, or that a string spells. */
export function coerceToNumber(value: Value): LuaNumber | undefined {
  if (isNumber(value)) return value;
  return typeof value === 'string' ? stringToNumber(value) : undefined;
}
