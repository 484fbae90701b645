/** Built-ins that compile to their own code. Wrong arguments fail a guard, and the real function then complains. */
import type { Native } from '../../../runtime/values/functions.ts';
import type { Destination } from '../activation.ts';
import { GENERIC } from '../emit/operands.ts';
import { fixedValues, type Values } from '../emit/results.ts';
import type { Emitter } from '../emitter.ts';
import type { Known } from '../known.ts';
import { BASE_INTRINSICS, select } from './base.ts';
import { alwaysSuspends, protectedCall } from './control.ts';
import { hostFunction, MATH_INTRINSICS } from './math.ts';
import { SEARCH_INTRINSICS } from './searching.ts';
import { STRING_INTRINSICS } from './string.ts';
import { TABLE_INTRINSICS } from './table.ts';

/**
 * Gives the results, or nothing, before it has emitted anything, if the call should be an ordinary one.
 * `wanted` is how many results are used, if that is known.
 */
export type Intrinsic = (
  emitter: Emitter,
  args: readonly Known[],
  wanted: number | undefined,
) => Known | Known[] | undefined;
export type Intrinsics = Readonly<Record<string, Intrinsic>>;

let table: ReadonlyMap<string, Intrinsic> | undefined;

function intrinsicOf({ name, numeric }: Native): Intrinsic | undefined {
  if (numeric !== null) return hostFunction(numeric);
  // Made on first use, since these modules import one another.
  table ??= new Map(
    Object.entries({
      ...BASE_INTRINSICS,
      ...MATH_INTRINSICS,
      ...SEARCH_INTRINSICS,
      ...STRING_INTRINSICS,
      ...TABLE_INTRINSICS,
    }),
  );
  return table.get(name);
}

export function hasIntrinsic(native: Native): boolean {
  return (
    native.name === 'select' ||
    native.name === 'pcall' ||
    alwaysSuspends(native) ||
    intrinsicOf(native) !== undefined
  );
}

export function applyIntrinsic(
  emitter: Emitter,
  native: Native,
  args: Values,
  destination: Destination | null,
): Values | undefined {
  if (emitter.distrust >= GENERIC) return undefined;
  const wanted = destination !== null && destination.count >= 0 ? destination.count : undefined;
  if (native.name === 'select') return select(emitter, args, wanted);
  if (native.name === 'pcall' && wanted !== undefined && args.fixed.length > 0 && emitter.distrust === 0) {
    return fixedValues(protectedCall(emitter, native, args, wanted));
  }
  const results = args.rest === null ? intrinsicOf(native)?.(emitter, args.fixed, wanted) : undefined;
  return results && fixedValues(Array.isArray(results) ? results : [results]);
}
