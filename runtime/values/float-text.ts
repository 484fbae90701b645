/**
 * C's conversions of a finite double without its sign. JavaScript's own are exact too, but round a tie away
 * from zero where C rounds it to even.
 */

const ZERO = 0x30;
const POINT = 0x2e;
/** From here on, `toFixed` gives an exponent. */
const FIXED_LIMIT = 1e21;
/** A double has too few bits to lie halfway between multiples of a larger power of ten. */
const MAX_TIE_PLACE = 22;
const FRACTION_DIGITS = 13;
/** All are exact. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** A product below this limit is off by less than the margin. */
const SCALED_LIMIT = 1e14;
const SCALED_MARGIN = 1 / 64;

/** `%f` */
export function formatFixed(magnitude: number, decimals: number): string {
  const quick = fixedByScaling(magnitude, decimals);
  if (quick !== undefined) return quick;
  if (magnitude >= FIXED_LIMIT) return BigInt(magnitude) + (decimals > 0 ? `.${'0'.repeat(decimals)}` : '');
  const text = magnitude.toFixed(decimals);
  return isTie(magnitude, decimals) ? toEven(text) : text;
}

/** `%e` */
export function formatScientific(magnitude: number, decimals: number): string {
  const [mantissa, exponent] = roundScientific(magnitude, decimals);
  return mantissa + exponentSuffix(exponent);
}

/** `%g`, for one significant digit or more. */
export function formatGeneral(magnitude: number, digits: number, keepsZeros = false): string {
  const quick = keepsZeros ? undefined : generalByScaling(magnitude, digits);
  if (quick !== undefined) return quick;
  const [mantissa, exponent] = roundScientific(magnitude, digits - 1);
  const isFixed = exponent >= -4 && exponent < digits;
  const text = isFixed ? movePoint(mantissa, exponent) : mantissa;
  return (keepsZeros ? text : withoutTrailingZeros(text)) + (isFixed ? '' : exponentSuffix(exponent));
}

/** `%a` without the `0x`. Without `decimals`, it has as many as the value needs. */
export function formatHexadecimal(magnitude: number, decimals: number | undefined): string {
  const bits = new BigUint64Array(Float64Array.of(magnitude).buffer)[0];
  const biased = Number(bits >> 52n);
  const exponent = magnitude === 0 ? 0 : Math.max(biased, 1) - 1023;
  const significand = Number(BigInt.asUintN(52, bits)) + (biased > 0 ? 2 ** 52 : 0);
  const kept = Math.min(decimals ?? FRACTION_DIGITS, FRACTION_DIGITS);
  const scaled = significand / 16 ** (FRACTION_DIGITS - kept);
  const rounded = scaled % 2 === 0.5 ? Math.floor(scaled) : Math.round(scaled);
  const digits = rounded.toString(16).padStart(kept + 1, '0');
  const full = kept === 0 ? digits : `${digits[0]}.${digits.slice(1).padEnd(decimals ?? 0, '0')}`;
  return `${decimals === undefined ? withoutTrailingZeros(full) : full}p${exponent < 0 ? '' : '+'}${exponent}`;
}

/** The value in units of 10^-decimals, where one multiplication settles that. It is twice as fast as V8. */
function roundByScaling(magnitude: number, decimals: number): number | undefined {
  if (decimals >= POWERS_OF_TEN.length) return undefined;
  const scaled = magnitude * POWERS_OF_TEN[decimals];
  const units = Math.round(scaled);
  return scaled < SCALED_LIMIT && Math.abs(scaled - units) < 0.5 - SCALED_MARGIN ? units : undefined;
}

function fixedByScaling(magnitude: number, decimals: number): string | undefined {
  const units = roundByScaling(magnitude, decimals);
  return units === undefined ? undefined : formatUnits(units, decimals);
}

function generalByScaling(magnitude: number, digits: number): string | undefined {
  const exponent = Math.floor(Math.log10(magnitude));
  if (exponent < -4 || exponent >= digits) return undefined;
  let decimals = digits - 1 - exponent;
  let units = roundByScaling(magnitude, decimals);
  // Next to a power of ten, the logarithm or the rounding may have crossed it.
  if (units === undefined || units <= POWERS_OF_TEN[digits - 1] || units >= POWERS_OF_TEN[digits])
    return undefined;
  for (; decimals > 0 && Number.isInteger(units / 10); decimals--) units /= 10;
  return formatUnits(units, decimals);
}

function formatUnits(units: number, decimals: number): string {
  const whole = Math.floor(units / POWERS_OF_TEN[decimals]);
  if (decimals === 0) return `${whole}`;
  return `${whole}.${paddedDigits(units - whole * POWERS_OF_TEN[decimals], decimals)}`;
}

/** In groups of nine digits, because V8 prints small integers much faster than doubles. */
function paddedDigits(value: number, width: number): string {
  if (width <= 9) return `${value | 0}`.padStart(width, '0');
  const high = Math.floor(value / 1e9);
  return paddedDigits(high, width - 9) + paddedDigits(value - high * 1e9, 9);
}

function roundScientific(magnitude: number, decimals: number): [mantissa: string, exponent: number] {
  const text = magnitude.toExponential(decimals);
  const mantissaLength = decimals === 0 ? 1 : decimals + 2;
  const mantissa = text.slice(0, mantissaLength);
  const exponent = Number(text.slice(mantissaLength + 1));
  return [isTie(magnitude, decimals - exponent) ? toEven(mantissa) : mantissa, exponent];
}

/** Whether the value lies exactly halfway between two multiples of 10^-decimals. */
function isTie(magnitude: number, decimals: number): boolean {
  if (decimals >= 0) {
    const scaled = magnitude * 2 ** (decimals + 1);
    return Math.floor(scaled) === scaled && scaled % 2 === 1;
  }
  if (-decimals > MAX_TIE_PLACE) return false;
  const unit = Number(`1e${-decimals}`);
  return magnitude % unit === unit / 2;
}

/** Takes back the rounding up of a tie, if that left an odd digit. */
function toEven(text: string): string {
  const last = text.charCodeAt(text.length - 1) - ZERO;
  return last % 2 === 0 ? text : text.slice(0, -1) + (last - 1);
}

function movePoint(mantissa: string, exponent: number): string {
  if (exponent === 0) return mantissa;
  if (exponent < 0) return `0.${'0'.repeat(-exponent - 1)}${mantissa[0]}${mantissa.slice(2)}`;
  const whole = mantissa[0] + mantissa.slice(2, exponent + 2);
  return exponent + 2 === mantissa.length ? whole : `${whole}.${mantissa.slice(exponent + 2)}`;
}

function withoutTrailingZeros(text: string): string {
  if (!text.includes('.')) return text;
  let end = text.length;
  while (text.charCodeAt(end - 1) === ZERO) end--;
  return text.slice(0, text.charCodeAt(end - 1) === POINT ? end - 1 : end);
}

function exponentSuffix(exponent: number): string {
  const size = Math.abs(exponent);
  return `e${exponent < 0 ? '-' : '+'}${size < 10 ? '0' : ''}${size}`;
}
