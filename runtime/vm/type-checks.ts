/** What annotations guarantee, enforced while the program runs. */
import type { RuntimeType, TypeCheck } from '../bytecode/prototype.ts';
import { IntegerArray, NumberArray } from '../values/arrays.ts';
import { numberToString } from '../values/number-text.ts';
import { exactInteger, float, isFloat, isInteger, isNumber, toDouble } from '../values/numbers.ts';
import { Table } from '../values/table.ts';
import { Userdata } from '../values/userdata.ts';
import { isAnyTable, isFunction, typeName, type Value } from '../values/value.ts';
import { operationError, type LuaError } from './errors.ts';
import { metatableOf } from './metamethods.ts';
import type { Vm } from './vm.ts';

export const MISMATCH = null;

/** The value as a variable of the type would hold it. */
export function convertTo(vm: Vm, type: RuntimeType, value: Value): Value | typeof MISMATCH {
  if (value === undefined) return type.allowsNil ? value : MISMATCH;
  switch (type.kind) {
    case 'integer':
      return exactInteger(value) ?? MISMATCH;
    case 'number':
      return isFloat(value) ? value : isNumber(value) ? float(toDouble(value)) : MISMATCH;
    case 'boolean':
    case 'string':
      return typeof value === type.kind ? value : MISMATCH;
    case 'closure':
      return isFunction(value) ? value : MISMATCH;
    case 'table':
      return value instanceof Table ? value : MISMATCH;
    case 'integer[]':
      return value instanceof IntegerArray ? value : MISMATCH;
    case 'number[]':
      return value instanceof NumberArray ? value : MISMATCH;
    case 'named':
      return metatableOf(vm, value) === vm.registry.getField(type.name) ? value : MISMATCH;
  }
}

/** What `ravitype` gives. */
export function raviTypeName(value: Value): string {
  if (isAnyTable(value) || value instanceof Userdata) {
    const name = value.metatable?.getField('__name');
    if (typeof name === 'string') return name;
  }
  if (value instanceof IntegerArray) return 'integer[]';
  if (value instanceof NumberArray) return 'number[]';
  if (isInteger(value)) return 'integer';
  return isFunction(value) ? 'closure' : typeName(value);
}

export function describeFound(value: Value): string {
  return isFloat(value) ? `number ${numberToString(value)}` : raviTypeName(value);
}

export function describeMismatch(type: RuntimeType, found: Value): string {
  const expectation =
    type.kind === 'named' ? `type mismatch: expected ${type.name}` : `${type.name} expected`;
  return `${expectation}, got ${describeFound(found)}`;
}

function typeCheckError({ type, role, subject }: TypeCheck, found: Value): LuaError {
  const mismatch = describeMismatch(type, found);
  switch (role) {
    case 'local':
      return operationError(`Invalid assignment: ${mismatch} (local '${subject}')`);
    case 'upvalue': {
      const rule = `upvalue of ${type.name} type, cannot be set to non ${type.name} value`;
      return operationError(`${rule}: ${mismatch} (upvalue '${subject}')`);
    }
    case 'parameter':
      return operationError(`bad argument '${subject}': ${mismatch}`);
    case 'result':
      return operationError(`bad result #${subject}: ${mismatch}`);
    case 'cast':
      return operationError(mismatch);
    case 'key':
    case 'element':
      return operationError(`bad ${role}${subject && ` of '${subject}'`}: ${mismatch}`);
  }
}

/** The converted value; on a mismatch, the error is raised. */
export function applyCheck(vm: Vm, check: TypeCheck, value: Value): Value | null {
  const converted = convertTo(vm, check.type, value);
  return converted === MISMATCH ? vm.raise(typeCheckError(check, value)) : converted;
}

/** `Op.CheckList`. The list may be shared, so conversions go into a copy. */
export function applyCheckToList(vm: Vm, check: TypeCheck, list: Value[], position: number): Value[] | null {
  let checked = list;
  const end = position < 0 ? list.length : position + 1;
  for (let index = Math.max(position, 0); index < end; index++) {
    const converted = applyCheck(vm, check, list[index]);
    if (converted === null) return null;
    if (converted === list[index]) continue;
    if (checked === list) checked = list.slice();
    checked[index] = converted;
  }
  return checked;
}

/** What a typed upvalue of a dumped function starts with, since nil would break its annotation. */
export function defaultValue(vm: Vm, type: RuntimeType): Value {
  if (type.allowsNil) return undefined;
  switch (type.kind) {
    case 'integer':
      return 0;
    case 'number':
      return float(0);
    case 'boolean':
      return false;
    case 'table':
      return vm.heap.newTable();
    case 'integer[]':
      return IntegerArray.dynamic(vm.heap);
    case 'number[]':
      return NumberArray.dynamic(vm.heap);
    default:
      return undefined;
  }
}
