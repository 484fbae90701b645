/** What the JIT knows about a value at one point of the code, and where the generated JavaScript keeps it. */
import { MAX_SAFE } from '../../runtime/values/numbers.ts';
import type { Shape } from '../../runtime/values/shape.ts';
import type { Table } from '../../runtime/values/table.ts';
import type { Value } from '../../runtime/values/value.ts';
import { isOnly, Kind } from '../../runtime/vm/feedback.ts';
import type { Register } from '../../runtime/vm/frames.ts';

export const enum Form {
  /** As the interpreter holds it: a value, a cell or a list. A safe integer needs no other form. */
  Tagged,
  /** A float as a raw number. */
  Double,
  /** A safe integer or a float as a raw number; `second` is true for a float. */
  Mixed,
  /** An integer as its low 32 bits; `second` has the high ones. */
  Halves,
  /** A list whose `items` are known one by one, and which exists only if something needs it whole. */
  List,
  /** The list of all results of the call that has just given this first one. */
  Results,
}

/** Facts about a table that any call may end. They hold only during their epoch. */
export interface TableFacts {
  readonly epoch: number;
  readonly shape?: Shape | undefined;
  readonly metatable?: Table | null | undefined;
  /** It has no `__newindex`. */
  readonly storesDirectly?: boolean | undefined;
  /** The computed key that was last read from it. The slot that it had is the table's one item. */
  readonly lastKey?: Known | undefined;
  /** How many slots it has room for. */
  readonly capacity?: number | undefined;
}

/** Immutable. Registers that hold the same `Known` hold the same value, so learning about one serves all. */
export interface Known {
  readonly form: Form;
  readonly kinds: Kind;
  /** A variable, a literal or the name of a constant. */
  readonly code: string;
  readonly second: string;
  /** The variable that the value was unboxed from, which spares boxing it again. */
  readonly boxed: string;
  /** Bounds of the value, if it is a safe integer. */
  readonly min: number;
  readonly max: number;
  readonly isConstant: boolean;
  readonly constant: Register;
  /** The elements of a `List`, or the content of the cell of a constant variable. */
  readonly items: readonly Known[] | undefined;
  readonly facts: TableFacts | undefined;
}

export type Range = readonly [min: number, max: number];
export const INT32: Range = [-(2 ** 31), 2 ** 31 - 1];
export const UINT32: Range = [0, 2 ** 32 - 1];
export const SAFE: Range = [-MAX_SAFE, MAX_SAFE];

export function known(form: Form, kinds: Kind, code: string, second = '', [min, max]: Range = SAFE): Known {
  return {
    form,
    kinds,
    code,
    second,
    boxed: '',
    min,
    max,
    isConstant: false,
    constant: undefined,
    items: undefined,
    facts: undefined,
  };
}

export function tagged(code: string, kinds: Kind = Kind.Any): Known {
  return known(Form.Tagged, kinds, code);
}

export function safeInteger(code: string, [min, max]: Range): Known {
  const range: Range = [Math.max(min, -MAX_SAFE), Math.min(max, MAX_SAFE)];
  return known(Form.Tagged, fits(range, INT32) ? Kind.Int32 : Kind.Safe, code, '', range);
}

export function double(code: string): Known {
  return known(Form.Double, Kind.Float, code);
}

export function mixed(code: string, isFloat: string): Known {
  return known(Form.Mixed, Kind.Safe | Kind.Float, code, isFloat);
}

export function halves(low: string, high: string): Known {
  return known(Form.Halves, Kind.Integer, low, high);
}

export function list(items: readonly Known[]): Known {
  return { ...known(Form.List, Kind.Other, ''), items };
}

export function rangeOf({ min, max }: Known): Range {
  return [min, max];
}

export function fits([min, max]: Range, [lowest, highest]: Range): boolean {
  return min >= lowest && max <= highest;
}

export function isSafe(value: Known): boolean {
  return value.form === Form.Tagged && isOnly(value.kinds, Kind.Safe);
}

export function isWithin(value: Known, range: Range): boolean {
  return isSafe(value) && value.min >= range[0] && value.max <= range[1];
}

export function is(value: Known, kinds: Kind): boolean {
  return isOnly(value.kinds, kinds);
}

export function constantOf(value: Known): Value {
  return value.isConstant ? (value.constant as Value) : undefined;
}

/** The kinds to plan for: those that the interpreter saw, as far as they are possible here. */
export function likelyKinds(value: Known, seen: Kind): Kind {
  // An integer of which nothing was seen is most likely a small one.
  return value.kinds & seen || (is(value, Kind.Number) && value.kinds & ~Kind.Int64) || value.kinds;
}

/** Generated variables are `v0`, `v1` and so on. */
export function isVariable(code: string): boolean {
  return code.charCodeAt(0) === 118;
}

export function forEachVariable(value: Known | undefined, visit: (name: string) => void): void {
  if (value === undefined) return;
  if (isVariable(value.code)) visit(value.code);
  if (value.second !== '' && isVariable(value.second)) visit(value.second);
  if (value.boxed !== '') visit(value.boxed);
  if (value.items !== undefined) for (const item of value.items) forEachVariable(item, visit);
}

/** A number that needs no test before arithmetic. */
export function isRaw(value: Known): boolean {
  return isSafe(value) || value.form === Form.Double || value.form === Form.Mixed;
}

/** The form, kinds and range that serve both values. It has no place yet. */
export function unite(left: Known, right: Known): Known {
  const kinds = left.kinds | right.kinds;
  if (isSafe(left) && isSafe(right))
    return safeInteger('', [Math.min(left.min, right.min), Math.max(left.max, right.max)]);
  const hasForm = (form: Form): boolean => left.form === form || right.form === form;
  if (hasForm(Form.Halves) && isOnly(kinds, Kind.Integer)) return halves('', '');
  if (hasForm(Form.Double) && kinds === Kind.Float) return double('');
  return isRaw(left) && isRaw(right) ? mixed('', '') : tagged('', kinds);
}

/** Whether every value of `part` can be kept as `whole` describes. */
export function covers(whole: Known, part: Known): boolean {
  const union = unite(whole, part);
  return (
    union.form === whole.form &&
    union.kinds === whole.kinds &&
    union.min === whole.min &&
    union.max === whole.max
  );
}

/** `unite`, with a range that has grown pushed out far enough for a loop to settle in a few passes. */
export function widen(old: Known, next: Known): Known {
  const union = unite(old, next);
  if (!isSafe(union)) return union;
  let { min, max } = union;
  if (min < old.min) min = min >= 0 ? 0 : min >= INT32[0] && old.min > INT32[0] ? INT32[0] : -MAX_SAFE;
  if (max > old.max) max = max <= INT32[1] ? INT32[1] : max === UINT32[1] ? max : MAX_SAFE;
  return safeInteger('', [min, max]);
}

/** What holds of a table on all the paths that these values come from. */
export function commonFacts(values: readonly Known[]): TableFacts | undefined {
  const [{ facts: first }] = values;
  if (first === undefined || values.some(({ facts }) => facts?.epoch !== first.epoch)) return undefined;
  const shared = <Key extends keyof TableFacts>(key: Key): TableFacts[Key] | undefined =>
    values.every(({ facts }) => facts?.[key] === first[key]) ? first[key] : undefined;
  return {
    epoch: first.epoch,
    shape: shared('shape'),
    metatable: shared('metatable'),
    storesDirectly: shared('storesDirectly'),
    capacity: shared('capacity'),
  };
}

/** What the paths of a statement give. They all give this one, so nothing is moved where they meet. */
export const NOTHING: Known = { ...tagged('undefined', Kind.Nil), isConstant: true };
