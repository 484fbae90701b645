import { subtractIntegers } from '../values/arithmetic.ts';
import type { NativeBody } from '../values/functions.ts';
import { coerceToNumber } from '../values/number-text.ts';
import { comparable, doubleToInteger, exactInteger, float, INFINITY, integer } from '../values/numbers.ts';
import {
  isInteger,
  isNumber,
  MAX_INTEGER,
  MIN_INTEGER,
  type Integer,
  type LuaNumber,
} from '../values/numbers.ts';
import { isTruthy, NO_VALUES, type Value } from '../values/value.ts';
import { argumentError, runtimeError } from '../vm/errors.ts';
import { lessThan } from '../vm/operations.ts';
import type { NativeResult, Results } from '../vm/suspension.ts';
import { runTask, settle, type Task } from '../vm/tasks.ts';
import type { Vm } from '../vm/vm.ts';
import { checkAny, checkDouble, checkInteger, checkNumber, isAbsent } from './arguments.ts';
import { OLD_MATH_FUNCTIONS } from './compatibility.ts';
import { openLibrary } from './library.ts';
import { RandomGenerator } from './random.ts';

export function openMath(vm: Vm): void {
  const generator = new RandomGenerator();
  const library = openLibrary(vm, 'math', {
    ...OLD_MATH_FUNCTIONS,
    abs,
    acos: onFloats(Math.acos),
    asin: onFloats(Math.asin),
    atan: OLD_MATH_FUNCTIONS.atan2,
    ceil: (_vm, args) => (isInteger(args[0]) ? args[0] : integerIfFits(Math.ceil(checkDouble(args, 1)))),
    cos: onFloats(Math.cos),
    deg: onFloats((radians) => radians * (180 / Math.PI)),
    exp: onFloats(Math.exp),
    floor: (_vm, args) => (isInteger(args[0]) ? args[0] : integerIfFits(Math.floor(checkDouble(args, 1)))),
    fmod,
    log,
    max: (vm, args) => extreme(vm, args, true),
    min: (vm, args) => extreme(vm, args, false),
    modf,
    rad: onFloats((degrees) => degrees * (Math.PI / 180)),
    random: (_vm, args) => random(generator, args),
    randomseed: (_vm, args) => randomseed(generator, args),
    sin: onFloats(Math.sin),
    sqrt: onFloats(Math.sqrt),
    tan: onFloats(Math.tan),
    tointeger: (_vm, args) => exactInteger(coerceToNumber(checkAny(args, 1))),
    type: (_vm, args) => numberKind(checkAny(args, 1)),
    ult: (_vm, args) => isUnsignedLess(checkInteger(args, 1), checkInteger(args, 2)),
  });
  library.setField('huge', INFINITY);
  library.setField('maxinteger', MAX_INTEGER);
  library.setField('mininteger', MIN_INTEGER);
  library.setField('pi', Math.PI);
}

function onFloats(operation: (value: number) => number): NativeBody {
  return (_vm, args) => float(operation(checkDouble(args, 1)));
}

/** The result of rounding: an integer, or a float when it is out of range. */
function integerIfFits(rounded: number): LuaNumber {
  return doubleToInteger(rounded) ?? float(rounded);
}

export function numberKind(value: Value): 'integer' | 'float' | undefined {
  if (isInteger(value)) return 'integer';
  return isNumber(value) ? 'float' : undefined;
}

function isUnsignedLess(left: Integer, right: Integer): boolean {
  return left < 0 === right < 0 ? left < right : right < 0;
}

export function logarithm(value: number, base: number): number {
  if (base === 2) return Math.log2(value);
  return base === 10 ? Math.log10(value) : Math.log(value) / Math.log(base);
}

function abs(_vm: Vm, args: Value[]): LuaNumber {
  const value = args[0];
  if (!isInteger(value)) return float(Math.abs(checkDouble(args, 1)));
  return value < 0 ? subtractIntegers(0, value) : value;
}

function fmod(_vm: Vm, args: Value[]): LuaNumber {
  const dividend = args[0];
  const divisor = args[1];
  if (!isInteger(dividend) || !isInteger(divisor)) return float(checkDouble(args, 1) % checkDouble(args, 2));
  if (divisor === 0) throw argumentError(2, 'zero');
  if (typeof dividend === 'number' && typeof divisor === 'number') return (dividend % divisor) + 0;
  return integer(BigInt(dividend) % BigInt(divisor));
}

function log(_vm: Vm, args: Value[]): LuaNumber {
  const value = checkDouble(args, 1);
  return float(isAbsent(args, 2) ? Math.log(value) : logarithm(value, checkDouble(args, 2)));
}

function modf(_vm: Vm, args: Value[]): Results {
  if (isInteger(args[0])) return [args[0], float(0)];
  const value = checkDouble(args, 1);
  const whole = Math.trunc(value);
  return [integerIfFits(whole), float(value === whole ? 0 : value - whole)];
}

function extreme(vm: Vm, args: Value[], isMaximum: boolean): NativeResult {
  let best = checkAny(args, 1);
  for (let index = 1; index < args.length; index++) {
    const other = args[index];
    if (!isNumber(best) || !isNumber(other)) return runTask(vm, extremeOfAny(vm, args, isMaximum));
    if (isMaximum ? comparable(best) < comparable(other) : comparable(other) < comparable(best)) best = other;
  }
  return best;
}

/** The reference takes whatever `<` can order. */
function* extremeOfAny(vm: Vm, args: Value[], isMaximum: boolean): Task {
  let best = args[0];
  for (const other of args.slice(1)) {
    const isBetter = isMaximum ? lessThan(vm, best, other, vm.depth) : lessThan(vm, other, best, vm.depth);
    if (isTruthy(yield* settle(isBetter))) best = other;
  }
  return best;
}

function random(generator: RandomGenerator, args: Value[]): LuaNumber {
  if (args.length === 0) return float(generator.nextDouble());
  if (args.length > 2) throw runtimeError('wrong number of arguments');
  const low = args.length === 1 ? 1 : checkInteger(args, 1);
  const high = checkInteger(args, args.length);
  if (low > high) throw argumentError(1, 'interval is empty');
  const span = subtractIntegers(high, low);
  if (span < 0) throw argumentError(1, 'interval too large');
  return generator.nextInteger(low, span);
}

function randomseed(generator: RandomGenerator, args: Value[]): Results {
  const seed = exactInteger(checkNumber(args, 1)) ?? doubleToInteger(Math.trunc(checkDouble(args, 1)));
  generator.seed(seed ?? 0);
  return NO_VALUES;
}
