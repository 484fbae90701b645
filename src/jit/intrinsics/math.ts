import { MAX_SAFE } from '../../../runtime/values/numbers.ts';
import { Kind } from '../../../runtime/vm/feedback.ts';
import { floatTest } from '../emit/arithmetic.ts';
import { asMixed, rawNumber } from '../guards.ts';
import { double, Form, INT32, is, isSafe, mixed, SAFE, safeInteger, tagged } from '../known.ts';
import { box } from '../representation.ts';
import type { Intrinsic, Intrinsics } from './intrinsics.ts';

export const MATH_INTRINSICS: Intrinsics = {
  ...Object.fromEntries(
    ['sqrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'exp', 'log'].map((name) => [
      `math.${name}`,
      onFloats(name),
    ]),
  ),
  'math.floor': rounding('floor'),
  'math.ceil': rounding('ceil'),
  'math.min': extreme('<'),
  'math.max': extreme('>'),
  'math.abs': (emitter, args) => {
    if (args.length === 0) return undefined;
    const value = asMixed(emitter, args[0]);
    const result = emitter.define(`Math.abs(${value.code})`);
    if (isSafe(value)) return safeInteger(result, [0, Math.max(-value.min, value.max)]);
    return value.form === Form.Double ? double(result) : mixed(result, value.second);
  },
  'math.type': (emitter, args) => {
    if (args.length === 0) return undefined;
    if (is(args[0], Kind.Integer) || is(args[0], Kind.Float))
      return emitter.constant(is(args[0], Kind.Float) ? 'float' : 'integer');
    return tagged(
      emitter.define(`${emitter.support('numberKind')}(${box(emitter, args[0])})`),
      Kind.String | Kind.Nil,
    );
  },
};

function onFloats(name: string): Intrinsic {
  return (emitter, args) =>
    args.length === 1 ? double(emitter.define(`Math.${name}(${rawNumber(emitter, args[0])})`)) : undefined;
}

function rounding(name: string): Intrinsic {
  return (emitter, args) => {
    if (args.length === 0) return undefined;
    if (is(args[0], Kind.Integer)) return args[0];
    const result = emitter.define(`Math.${name}(${rawNumber(emitter, args[0])})`);
    const isSmall = emitter.distrust === 0;
    emitter.failIf(isSmall ? `(${result} | 0) !== ${result}` : `!(Math.abs(${result}) <= ${MAX_SAFE})`);
    emitter.line(isSmall ? `${result} |= 0;` : `${result} += 0;`);
    return safeInteger(result, isSmall ? INT32 : SAFE);
  };
}

/** The first of equal values wins, and so does the first where one is NaN. */
function extreme(operator: '<' | '>'): Intrinsic {
  const bound = operator === '<' ? Math.min : Math.max;
  return (emitter, args) => {
    if (args.length === 0) return undefined;
    return args
      .map((value) => asMixed(emitter, value))
      .reduce((best, other) => {
        const pick = (taken: string, kept: string): string =>
          emitter.define(`${other.code} ${operator} ${best.code} ? ${taken} : ${kept}`);
        const result = pick(other.code, best.code);
        if (isSafe(best) && isSafe(other))
          return safeInteger(result, [bound(best.min, other.min), bound(best.max, other.max)]);
        if (best.form === Form.Double && other.form === Form.Double) return double(result);
        return mixed(result, pick(floatTest(other), floatTest(best)));
      });
  };
}

/** A host's function on doubles. If it throws, or gives no number, the interpreter calls it again to find out why. */
export function hostFunction(numeric: (...operands: number[]) => unknown): Intrinsic {
  return (emitter, args) => {
    if (args.length !== numeric.length || emitter.distrust > 0) return undefined;
    const operands = args.map((value) => rawNumber(emitter, value)).join(', ');
    const result = emitter.variable();
    emitter.line(
      `try { ${result} = ${emitter.unit.name(numeric)}(${operands}); } catch { ${result} = undefined; }`,
    );
    emitter.failIf(`typeof ${result} !== "number"`);
    return double(result);
  };
}
