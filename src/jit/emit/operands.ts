/** The two operands of an operator, with what the feedback says of them, and the ways that suit any values. */
import { firstKinds, Kind, secondKinds } from '../../../runtime/vm/feedback.ts';
import { Event } from '../../../runtime/vm/metamethods.ts';
import { Routine } from '../../../runtime/vm/routine.ts';
import { CallSite } from '../../../runtime/vm/sites.ts';
import type { Emitter } from '../emitter.ts';
import { asKind, asTagged } from '../guards.ts';
import { likelyKinds, tagged, type Known } from '../known.ts';
import { boxAll } from '../representation.ts';
import type { SupportName } from '../support.ts';
import { callForOne } from './calls.ts';
import { settledHandler } from './inheritance.ts';

export interface Operands {
  readonly left: Known;
  readonly right: Known;
  readonly leftKinds: Kind;
  readonly rightKinds: Kind;
  /** The likely kinds of either. */
  readonly kinds: Kind;
}

/** From this level of distrust on, an instruction gets code for any values. */
export const GENERIC = 2;

export function operandsOf(emitter: Emitter, left: Known, right: Known): Operands {
  const { seen } = emitter;
  const isGeneric = emitter.distrust >= GENERIC;
  const leftKinds = isGeneric ? Kind.Any : likelyKinds(left, firstKinds(seen));
  const rightKinds = isGeneric ? Kind.Any : likelyKinds(right, secondKinds(seen));
  return { left, right, leftKinds, rightKinds, kinds: leftKinds | rightKinds };
}

/** Applies a guard to both operands, but once only if they are one value. */
export function guardBoth<Result>(
  emitter: Emitter,
  { left, right, leftKinds, rightKinds }: Operands,
  guard: (emitter: Emitter, value: Known, likely: Kind) => Result,
): [Result, Result] {
  const first = guard(emitter, left, leftKinds);
  return [first, right === left ? first : guard(emitter, right, rightKinds)];
}

/** Calls the metamethod that the operator has always called, or else the runtime's function for the operator. */
export function applyGenerally(emitter: Emitter, name: SupportName, event: Event, operands: Operands): Known {
  const { site } = emitter;
  const { left, right, leftKinds, rightKinds } = operands;
  const target =
    site instanceof CallSite && !site.isMegamorphic && site.targets.length === 1 ? site.targets[0] : null;
  const hasTable = leftKinds === Kind.Table || rightKinds === Kind.Table;
  if (target instanceof Routine && hasTable && event !== Event.Equal && emitter.distrust === 0) {
    const table = asKind(emitter, leftKinds === Kind.Table ? left : right, Kind.Table);
    const pair = leftKinds === Kind.Table ? [table, right === left ? table : right] : [left, table];
    return callForOne(emitter, findHandler(emitter, event, pair), pair, site as CallSite);
  }
  const values = boxAll(emitter, name === 'lengthOf' ? [left] : [left, right]);
  const takesEvent = name === 'arithmetic' || name === 'bitwise';
  return emitter.await(
    `${emitter.support(name)}(${emitter.engine}, ${takesEvent ? `${event}, ` : ''}${values}, depth)`,
  );
}

function findHandler(emitter: Emitter, event: Event, pair: readonly Known[]): Known {
  const settled = settledHandler(emitter, emitter.factsOf(pair[0])?.metatable, event);
  if (settled?.constant !== undefined) return settled;
  const values = pair.map((value) => asTagged(emitter, value).code).join(', ');
  return tagged(
    emitter.define(`${emitter.support('binaryHandler')}(${emitter.engine}, ${event}, ${values})`),
  );
}
