import { MAX_VALUES } from '../../../runtime/limits.ts';
import { Table } from '../../../runtime/values/table.ts';
import { Kind } from '../../../runtime/vm/feedback.ts';
import { Cost } from '../../../runtime/vm/heap.ts';
import { Event } from '../../../runtime/vm/metamethods.ts';
import { negate, truthOf } from '../emit/comparisons.ts';
import { requireNoHandler, settledHandler } from '../emit/inheritance.ts';
import { fixedValues, listOf, type Values } from '../emit/results.ts';
import type { Emitter } from '../emitter.ts';
import { asInteger, asKind, asTagged } from '../guards.ts';
import { INT32, is, safeInteger, tagged, type Known } from '../known.ts';
import { box, boxAll } from '../representation.ts';
import type { Intrinsics } from './intrinsics.ts';

const TYPE_NAMES: readonly (readonly [Kind, string])[] = [
  [Kind.Nil, 'nil'],
  [Kind.Boolean, 'boolean'],
  [Kind.Number, 'number'],
  [Kind.String, 'string'],
  [Kind.Table | Kind.IntegerArray | Kind.NumberArray, 'table'],
];

export const BASE_INTRINSICS: Intrinsics = {
  assert(emitter, args) {
    if (args.length === 0) return undefined;
    emitter.failIf(negate(truthOf(args[0])));
    return [...args];
  },
  type(emitter, [value]: readonly (Known | undefined)[]) {
    if (value === undefined) return undefined;
    const name = TYPE_NAMES.find(([kinds]) => is(value, kinds))?.[1];
    if (name !== undefined) return emitter.constant(name);
    return tagged(emitter.define(`${emitter.support('typeName')}(${value.code})`), Kind.String);
  },
  tostring(emitter, args) {
    if (args.length === 0 || emitter.distrust > 0) return undefined;
    const text = emitter.define(
      `${emitter.support('plainText')}(${emitter.engine}, ${box(emitter, args[0])})`,
    );
    emitter.failIf(`${text} === undefined`);
    emitter.charge(Cost.String);
    return tagged(text, Kind.String);
  },
  tonumber(emitter, args) {
    if (args.length !== 1) return undefined;
    if (is(args[0], Kind.Number)) return args[0];
    return tagged(
      emitter.define(`${emitter.support('coerceToNumber')}(${args[0].code})`),
      Kind.Number | Kind.Nil,
    );
  },
  rawget(emitter, args) {
    if (args.length < 2) return undefined;
    return tagged(
      emitter.define(`${asKind(emitter, args[0], Kind.Table).code}.get(${box(emitter, args[1])})`),
    );
  },
  rawequal(emitter, args) {
    if (args.length !== 2) return undefined;
    return tagged(emitter.define(`${emitter.support('rawEquals')}(${boxAll(emitter, args)})`), Kind.Boolean);
  },
  getmetatable(emitter, args) {
    if (args.length === 0) return undefined;
    return tagged(
      emitter.define(`${emitter.support('shownMetatable')}(${emitter.engine}, ${box(emitter, args[0])})`),
    );
  },
  setmetatable,
  pairs(emitter, args) {
    if (args.length === 0 || emitter.distrust > 0) return undefined;
    const table = asKind(emitter, args[0], Kind.Table);
    requireNoHandler(emitter, table, Event.Pairs);
    return [emitter.constant(emitter.vm.next ?? undefined), table, emitter.constant(undefined)];
  },
  ipairs(emitter, args) {
    if (args.length === 0 || emitter.distrust > 0) return undefined;
    const subject = asTagged(emitter, args[0]);
    const handler = `${emitter.support('metamethodOf')}(${emitter.engine}, ${subject.code}, ${Event.IndexedPairs})`;
    emitter.failIf(`(${subject.code})?.metatable !== null && ${handler} !== undefined`);
    return [emitter.constant(emitter.vm.nextElement ?? undefined), subject, emitter.constant(0)];
  },
};

/** For a table that has no metatable yet, and a metatable with no finalizer. */
function setmetatable(emitter: Emitter, args: readonly Known[]): Known | undefined {
  if (args.length !== 2 || emitter.distrust > 0) return undefined;
  const metatable = asKind(emitter, args[1], Kind.Table);
  const table = asKind(emitter, args[0], Kind.Table);
  const facts = emitter.factsOf(table);
  if (facts?.metatable !== null || facts.shape?.isOwned !== false || facts.shape.isImmutable) {
    emitter.failIf(`${table.code}.metatable !== null || ${table.code}.shape.watch !== null`);
  }
  const constant = metatable.constant instanceof Table ? metatable.constant : undefined;
  const finalizer = settledHandler(emitter, constant, Event.Finalize)?.code;
  if (finalizer !== 'undefined') {
    emitter.failIf(`${emitter.support('handlerIn')}(${metatable.code}, ${Event.Finalize}) !== undefined`);
  }
  emitter.line(`${table.code}.metatable = ${metatable.code};`);
  emitter.forget();
  return emitter.learn(table, { shape: facts?.shape, capacity: facts?.capacity, metatable: constant });
}

export function select(
  emitter: Emitter,
  { fixed, rest }: Values,
  wanted: number | undefined,
): Values | undefined {
  if (fixed.length === 0) return undefined;
  const [selector, ...others] = fixed;
  if (selector.constant === '#') {
    const count =
      rest === null
        ? emitter.constant(others.length)
        : safeInteger(emitter.define(`${rest}.length + ${others.length}`), [0, 2 * MAX_VALUES]);
    return fixedValues([count]);
  }
  if (typeof selector.constant === 'number' && is(selector, Kind.Int32) && selector.min > 0) {
    if (rest === null || selector.min <= others.length + 1)
      return { fixed: others.slice(selector.min - 1), rest };
  }
  if (emitter.distrust > 0 || selector.max < 1) return undefined;
  const { code } = asInteger(emitter, asInteger(emitter, selector, INT32), [1, INT32[1]]);
  const values = emitter.define(listOf(emitter, { fixed: others, rest }, false));
  if (wanted !== 1) return { fixed: [], rest: emitter.define(`${values}.slice(${code} - 1)`) };
  return fixedValues([
    tagged(emitter.define(`${code} <= ${values}.length ? ${values}[${code} - 1] : undefined`)),
  ]);
}
