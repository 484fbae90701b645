/** The rows of `it.each`, and the names of their tests. */
import { Table } from '../../../runtime/values/table.ts';
import { entries } from '../../../runtime/values/traversal.ts';
import type { AnyTable, Value } from '../../../runtime/values/value.ts';
import { argumentError } from '../../../runtime/vm/errors.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { show } from '../values/show.ts';

export interface Case {
  readonly name: string;
  readonly args: Value[];
}

const PLACEHOLDER = /%[sdfq#%]|\$([A-Za-z_]\w*)/g;
/** More than any function can take. */
const MAX_ARGUMENTS = 255;

/** In a name, a string needs no quotes. */
export function textOf(vm: Vm, value: Value): string {
  return typeof value === 'string' ? value : show(vm, value);
}

export function casesOf(vm: Vm, rows: AnyTable, template: string): Case[] {
  return Array.from({ length: rows.length }, (_, index) => {
    const row = rows.get(index + 1);
    const args = argumentsOf(row);
    const name = fillIn(vm, template, row, args, index + 1);
    return { name: name === template ? `${name} (${index + 1})` : name, args };
  });
}

/** A list is spread, with its holes. A record or any other value is the only argument. */
function argumentsOf(row: Value): Value[] {
  if (!(row instanceof Table)) return [row];
  const positions = Array.from(entries(row), ([key]) => key).filter((key) => key !== 'n');
  if (positions.length === 0 || !positions.every(isPosition)) return [row];
  const packed = row.getField('n');
  const count = positions.reduce((most, key) => Math.max(most, key), isPosition(packed) ? packed : 0);
  if (count > MAX_ARGUMENTS) throw argumentError(1, `a case has more than ${MAX_ARGUMENTS} values`);
  return Array.from({ length: count }, (_, index) => row.getNumeric(index + 1));
}

function isPosition(key: Value): key is number {
  return typeof key === 'number' && Number.isInteger(key) && key > 0;
}

function fillIn(vm: Vm, template: string, row: Value, args: readonly Value[], number: number): string {
  let used = 0;
  return template.replace(PLACEHOLDER, (placeholder, field: string | undefined) => {
    if (placeholder === '%%') return '%';
    if (placeholder === '%#') return String(number);
    if (field === undefined) return (placeholder === '%q' ? show : textOf)(vm, args[used++]);
    const value = row instanceof Table ? row.getField(field) : undefined;
    return value === undefined ? placeholder : textOf(vm, value);
  });
}
