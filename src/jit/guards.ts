/** Speculation: each function tests that a value is what the feedback says, and gives it in a better form. */
import { isOnly, Kind } from '../../runtime/vm/feedback.ts';
import type { Emitter } from './emitter.ts';
import {
  double,
  fits,
  Form,
  halves,
  INT32,
  is,
  isRaw,
  isSafe,
  isWithin,
  mixed,
  rangeOf,
  SAFE,
} from './known.ts';
import { safeInteger, tagged, UINT32, type Known, type Range } from './known.ts';
import { box, halvesOf } from './representation.ts';
import { numberLiteral } from './unit.ts';

/** The value in a variable, as the interpreter holds it. */
export function asTagged(emitter: Emitter, value: Known): Known {
  if (value.form === Form.Tagged) return value;
  return tagged(value.boxed || emitter.define(box(emitter, value)), value.kinds);
}

/** A safe integer within `range`. */
export function asInteger(emitter: Emitter, value: Known, range: Range = SAFE): Known {
  if (isWithin(value, range)) return value;
  if (value.form === Form.Halves) return emitter.refine(value, narrowHalves(emitter, value, range));
  const { code } = value;
  const isNumber = isSafe(value) || value.form === Form.Mixed;
  const tests = isNumber ? [] : [value.form === Form.Tagged ? `typeof ${code} !== "number"` : 'true'];
  if (value.form === Form.Mixed) tests.push(value.second);
  if (range === INT32) tests.push(`(${code} | 0) !== ${code}`);
  else if (range === UINT32) tests.push(`${code} >>> 0 !== ${code}`);
  else {
    if (!isNumber && !is(value, Kind.Integer)) tests.push(`Math.floor(${code}) !== ${code}`);
    if (value.min < range[0]) tests.push(`${code} < ${numberLiteral(range[0])}`);
    if (value.max > range[1]) tests.push(`${code} > ${numberLiteral(range[1])}`);
  }
  emitter.failIf(tests.join(' || '), value, range === INT32 ? Kind.Int32 : Kind.Safe);
  const common: Range = [Math.max(value.min, range[0]), Math.min(value.max, range[1])];
  // A constant of the wrong kind never gets past the test, but must stay what it is for the exits.
  if (value.isConstant) return safeInteger(emitter.define('0'), range);
  return emitter.refine(value, safeInteger(code, common[0] <= common[1] ? common : range));
}

function narrowHalves(emitter: Emitter, { code: low, second: high }: Known, range: Range): Known {
  if (range === INT32) {
    emitter.failIf(`${high} !== ${low} >> 31`);
    return safeInteger(low, INT32);
  }
  if (range === UINT32) {
    emitter.failIf(`${high} !== 0`);
    return safeInteger(emitter.define(`${low} >>> 0`), UINT32);
  }
  const whole = emitter.define(`${high} * 4294967296 + (${low} >>> 0)`);
  emitter.failIf(`${whole} < ${numberLiteral(range[0])} || ${whole} > ${numberLiteral(range[1])}`);
  return safeInteger(whole, range);
}

/** A safe integer; a value not yet known to be one is tested for 32 bits if it has always had no more. */
export function asLikelyInteger(emitter: Emitter, value: Known, likely: Kind): Known {
  return isSafe(value) ? value : asInteger(emitter, value, likely === Kind.Int32 ? INT32 : SAFE);
}

/** Any integer, in a form that `halvesOf` takes apart cheaply. */
export function asWideInteger(emitter: Emitter, value: Known, likely: Kind): Known {
  if (isSafe(value) || value.form === Form.Halves || (value.isConstant && is(value, Kind.Integer)))
    return value;
  if (isOnly(likely, Kind.Safe) || value.form !== Form.Tagged) return asLikelyInteger(emitter, value, likely);
  const { code } = value;
  if (!is(value, Kind.Integer))
    emitter.failIf(`typeof ${code} !== "bigint" && !Number.isInteger(${code})`, value, Kind.Integer);
  const [low, high] = halvesOf(emitter, tagged(code, Kind.Integer));
  const parts = halves(emitter.define(`${low} | 0`), emitter.defineOptional(`${high} | 0`));
  return value.isConstant ? parts : emitter.refine(value, { ...parts, boxed: code });
}

export function asFloat(emitter: Emitter, value: Known): Known {
  if (value.form === Form.Double) return value;
  if (value.form === Form.Mixed) {
    emitter.failIf(`!${value.second}`, value, Kind.Float);
    return emitter.refine(value, { ...double(value.code), boxed: value.boxed });
  }
  const held = asTagged(emitter, value);
  const { code } = held;
  const raw = unboxNumber(emitter, held, is(value, Kind.Float) ? '' : ` && Math.floor(${code}) !== ${code}`);
  return value.isConstant ? double(raw) : emitter.refine(value, { ...double(raw), boxed: code });
}

function unboxNumber(emitter: Emitter, value: Known, furtherTest: string): string {
  const { code } = value;
  const raw = emitter.variable();
  emitter.line(`if (typeof ${code} === "number"${furtherTest}) ${raw} = +${code};`);
  emitter.line(`else if (${code} instanceof ${emitter.support('Float')}) ${raw} = (${code}).value;`);
  emitter.line(`else ${emitter.failure(value, furtherTest === '' ? Kind.Safe | Kind.Float : Kind.Float)}`);
  return raw;
}

/** The nearest double to a number of either kind. */
export function asDouble(emitter: Emitter, value: Known, likely: Kind): string {
  if (isRaw(value)) return value.code;
  if (value.form === Form.Halves) return `(${value.second} * 4294967296 + (${value.code} >>> 0))`;
  if (likely === Kind.Int32) return asInteger(emitter, value, INT32).code;
  if (likely === Kind.Float) return asFloat(emitter, value).code;
  if (isOnly(likely, Kind.Integer) && (likely & Kind.Int64) !== 0) {
    return asDouble(
      emitter,
      is(value, Kind.Int64) ? halves(...halvesOf(emitter, value)) : asWideInteger(emitter, value, likely),
      likely,
    );
  }
  return unboxNumber(emitter, value, '');
}

/** `asDouble` where there is no feedback on the value. */
export function rawNumber(emitter: Emitter, value: Known): string {
  return asDouble(emitter, value, value.kinds & (Kind.Safe | Kind.Float) || Kind.Integer);
}

/** A safe integer or a float, whichever it is. */
export function asMixed(emitter: Emitter, value: Known): Known {
  if (isRaw(value)) return value;
  if (value.form === Form.Halves) return asInteger(emitter, value);
  const raw = unboxNumber(emitter, value, '');
  const isFloat = emitter.define(`typeof ${value.code} !== "number" || Math.floor(${raw}) !== ${raw}`);
  return value.isConstant
    ? mixed(raw, isFloat)
    : emitter.refine(value, { ...mixed(raw, isFloat), boxed: value.code });
}

const CLASSES = {
  [Kind.Table]: 'Table',
  [Kind.IntegerArray]: 'IntegerArray',
  [Kind.NumberArray]: 'NumberArray',
} as const;
export type ExactKind = keyof typeof CLASSES | Kind.String | Kind.Boolean;

export function kindTest(emitter: Emitter, code: string, kind: ExactKind): string {
  if (kind === Kind.String || kind === Kind.Boolean)
    return `typeof ${code} === "${kind === Kind.String ? 'string' : 'boolean'}"`;
  return `${code} instanceof ${emitter.support(CLASSES[kind])}`;
}

export function asKind(emitter: Emitter, value: Known, kind: ExactKind): Known {
  if (value.kinds === kind) return value;
  const held = asTagged(emitter, value);
  // V8 turns the test for a field into the map check that it needs anyway; `instanceof` would be a second test.
  emitter.failIf(
    kind === Kind.Table ? `(${held.code})?.shape === undefined` : `!(${kindTest(emitter, held.code, kind)})`,
    value,
    kind,
  );
  return trustKind(emitter, held, kind);
}

/** For a value whose kind an annotation or a test has established. */
export function trustKind(emitter: Emitter, value: Known, kind: Kind): Known {
  if (value.kinds === kind) return value;
  if (value.isConstant || value.form !== Form.Tagged)
    return tagged(emitter.define(box(emitter, value)), kind);
  return emitter.refine(value, { ...tagged(value.code, kind), facts: value.facts });
}

export function fitsInt32(value: Known): boolean {
  return isSafe(value) && fits(rangeOf(value), INT32);
}

export function isExactKind(kinds: Kind): kinds is ExactKind {
  return kinds in CLASSES || kinds === Kind.String || kinds === Kind.Boolean;
}
