/** Expressions for a known value in another form. These need no guard. */
import { highHalf, lowHalf } from '../../runtime/values/halves.ts';
import type { Integer } from '../../runtime/values/numbers.ts';
import { Form, INT32, isSafe, isWithin, UINT32, type Known } from './known.ts';
import { numberLiteral, type Unit } from './unit.ts';

export interface Representer {
  readonly unit: Unit;
}

/** The value as the interpreter holds it. */
export function box(owner: Representer, value: Known): string {
  const { unit } = owner;
  const { code, second } = value;
  if (value.boxed !== '') return value.boxed;
  switch (value.form) {
    case Form.Tagged:
      return code;
    case Form.Double:
      if (value.isConstant) return typeof value.constant === 'number' ? code : unit.name(value.constant);
      return `(Math.floor(${code}) !== ${code} ? ${code} : ${unit.support('float')}(${code}))`;
    case Form.Mixed:
      return `(${second} ? ${unit.support('float')}(${code}) : ${code})`;
    case Form.Halves:
      return `${unit.support('fromHalves')}(${second}, ${code})`;
    case Form.List:
      return `[${boxAll(owner, value.items ?? [])}]`;
    case Form.Results:
      throw new Error('only an exit collects results');
  }
}

export function boxAll(owner: Representer, values: readonly Known[]): string {
  return values.map((value) => box(owner, value)).join(', ');
}

/** The value must be an integer. */
export function halvesOf({ unit }: Representer, value: Known): [low: string, high: string] {
  const { code } = value;
  if (value.form === Form.Halves) return [code, value.second];
  if (value.isConstant) {
    return [
      numberLiteral(lowHalf(value.constant as Integer)),
      numberLiteral(highHalf(value.constant as Integer)),
    ];
  }
  if (!isSafe(value)) return [`${unit.support('lowHalf')}(${code})`, `${unit.support('highHalf')}(${code})`];
  const low = isWithin(value, INT32) ? code : `(${code} | 0)`;
  if (isWithin(value, UINT32)) return [low, '0'];
  return [low, isWithin(value, INT32) ? `(${code} >> 31)` : `(Math.floor(${code} / 4294967296) | 0)`];
}

/** The value must be of a kind that the form can hold. */
export function representAs(owner: Representer, value: Known, form: Form): [first: string, second: string] {
  switch (form) {
    case Form.Double:
      if (value.form === Form.Double) return [value.code, ''];
      return [`(typeof ${value.code} === "number" ? +${value.code} : ${value.code}.value)`, ''];
    case Form.Mixed:
      return [value.code, value.form === Form.Mixed ? value.second : String(value.form === Form.Double)];
    case Form.Halves:
      return halvesOf(owner, value);
    default:
      return [box(owner, value), ''];
  }
}
