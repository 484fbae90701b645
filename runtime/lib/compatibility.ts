/** What Lua 5.3 keeps of 5.2 when it is built as usual, with `LUA_COMPAT_5_2`. Libraries in use still call these. */
import { power } from '../values/arithmetic.ts';
import type { NativeBody } from '../values/functions.ts';
import { lowHalf } from '../values/halves.ts';
import { float } from '../values/numbers.ts';
import type { Value } from '../values/value.ts';
import { argumentError, runtimeError } from '../vm/errors.ts';
import type { Vm } from '../vm/vm.ts';
import { checkDouble, checkIndex, checkInteger, isAbsent, optIndex } from './arguments.ts';
import { openLibrary, type Bodies } from './library.ts';

export const OLD_MATH_FUNCTIONS: Bodies = {
  atan2: (_, args) => float(Math.atan2(checkDouble(args, 1), isAbsent(args, 2) ? 1 : checkDouble(args, 2))),
  cosh: (_, args) => float(Math.cosh(checkDouble(args, 1))),
  sinh: (_, args) => float(Math.sinh(checkDouble(args, 1))),
  tanh: (_, args) => float(Math.tanh(checkDouble(args, 1))),
  log10: (_, args) => float(Math.log10(checkDouble(args, 1))),
  pow: (_, args) => float(power(checkDouble(args, 1), checkDouble(args, 2))),
  ldexp: (_, args) => float(scale(checkDouble(args, 1), lowHalf(checkInteger(args, 2)))),
  frexp(_, args) {
    const [fraction, exponent] = split(checkDouble(args, 1));
    return [float(fraction), exponent];
  },
};

/** A fraction from 0.5 up to 1, and its power of two. */
function split(value: number): [fraction: number, exponent: number] {
  if (value === 0 || !Number.isFinite(value)) return [value, 0];
  let exponent = Math.floor(Math.log2(Math.abs(value)));
  // The power itself may be beyond a double, and the logarithm may have been rounded up.
  let fraction = value * 2 ** -(exponent >> 1) * 2 ** ((exponent >> 1) - exponent);
  for (; Math.abs(fraction) >= 1; exponent++) fraction /= 2;
  return [fraction, exponent];
}

/** Only the last multiplication can round. */
function scale(value: number, by: number): number {
  const [fraction, own] = split(value);
  const exponent = Math.min(Math.max(own + by, -1100), 1100);
  return fraction * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1));
}

const BITS = 32;

export function openBit32(vm: Vm): void {
  const and = fold(-1, (left, right) => left & right);
  openLibrary(vm, 'bit32', {
    band: and,
    bor: fold(0, (left, right) => left | right),
    bxor: fold(0, (left, right) => left ^ right),
    btest: (vm, args) => and(vm, args) !== 0,
    bnot: (_, args) => ~checkBits(args, 1) >>> 0,
    lshift: (_, args) => shiftLeft(checkBits(args, 1), checkIndex(args, 2)),
    rshift: (_, args) => shiftLeft(checkBits(args, 1), -checkIndex(args, 2)),
    arshift(_, args) {
      const [bits, count] = [checkBits(args, 1), checkIndex(args, 2)];
      return count < 0 ? shiftLeft(bits, -count) : (bits >> Math.min(count, BITS - 1)) >>> 0;
    },
    lrotate: (_, args) => rotateLeft(checkBits(args, 1), checkBits(args, 2)),
    rrotate: (_, args) => rotateLeft(checkBits(args, 1), -checkBits(args, 2)),
    extract(_, args) {
      const bits = checkBits(args, 1);
      const [field, mask] = checkField(args, 2);
      return ((bits >>> field) & mask) >>> 0;
    },
    replace(_, args) {
      const [bits, part] = [checkBits(args, 1), checkBits(args, 2)];
      const [field, mask] = checkField(args, 3);
      return ((bits & ~(mask << field)) | ((part & mask) << field)) >>> 0;
    },
  });
}

function checkBits(args: Value[], position: number): number {
  return lowHalf(checkInteger(args, position));
}

function fold(identity: number, combine: (left: number, right: number) => number): NativeBody {
  return (_, args) =>
    args.reduce((bits: number, _, index) => combine(bits, checkBits(args, index + 1)), identity) >>> 0;
}

function shiftLeft(bits: number, count: number): number {
  if (Math.abs(count) >= BITS) return 0;
  return count < 0 ? bits >>> -count : (bits << count) >>> 0;
}

/** JavaScript takes a count modulo 32. */
function rotateLeft(bits: number, count: number): number {
  return ((bits << count) | (bits >>> -count)) >>> 0;
}

function checkField(args: Value[], position: number): [field: number, mask: number] {
  const [field, width] = [checkIndex(args, position), optIndex(args, position + 1, 1)];
  if (field < 0) throw argumentError(position, 'field cannot be negative');
  if (width <= 0) throw argumentError(position + 1, 'width must be positive');
  if (field + width > BITS) throw runtimeError('trying to access non-existent bits');
  return [field, -1 >>> (BITS - width)];
}
