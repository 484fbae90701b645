/** The global functions. */
import { coerceToNumber } from '../values/number-text.ts';
import { addIntegers, multiplyIntegers, subtractIntegers } from '../values/arithmetic.ts';
import type { Integer } from '../values/numbers.ts';
import { Table } from '../values/table.ts';
import { isAnyTable, isTruthy, isTypedArray, rawEquals, typeName, type Value } from '../values/value.ts';
import { argumentError, LuaError, NO_POSITION, runtimeError } from '../vm/errors.ts';
import { Event, handlerIn, metatableOf, setMetatable } from '../vm/metamethods.ts';
import { protectedCall } from '../vm/protection.ts';
import type { NativeResult, Results } from '../vm/suspension.ts';
import { raviTypeName } from '../vm/type-checks.ts';
import type { Vm } from '../vm/vm.ts';
import {
  afterFirst,
  checkAny,
  checkFunction,
  checkIndex,
  checkTable,
  isAbsent,
  optIndex,
  typeError,
} from './arguments.ts';
import { openDisplay } from './display.ts';
import { openIteration } from './iteration.ts';
import { addFunctions } from './library.ts';

export function openBase(vm: Vm): void {
  const { globals } = vm;
  globals.setField('_G', globals);
  globals.setField('_VERSION', 'Lua 5.3');
  vm.loaded.setField('_G', globals);
  addFunctions(globals, '', {
    assert,
    error,
    getmetatable: (vm, args) => visibleMetatable(vm, checkAny(args, 1)),
    ravitype: (_vm, args) => raviTypeName(checkAny(args, 1)),
    rawequal: (_vm, args) => rawEquals(checkAny(args, 1), checkAny(args, 2)),
    rawget: (_vm, args) => checkTable(args, 1).get(checkAny(args, 2)),
    rawlen,
    rawset,
    select,
    setmetatable,
    tonumber,
    type: (_vm, args) => typeName(checkAny(args, 1)),
  });
  addFunctions(globals, '', { pcall, xpcall }, true);
  openDisplay(vm);
  openIteration(vm);
}

function assert(vm: Vm, args: Value[]): NativeResult {
  if (isTruthy(checkAny(args, 1))) return args;
  return vm.raise(new LuaError(args.length > 1 ? args[1] : 'assertion failed!', 1));
}

function error(vm: Vm, args: Value[]): NativeResult {
  const level = optIndex(args, 2, 1);
  return vm.raise(new LuaError(args[0], level > 0 ? level : NO_POSITION));
}

function pcall(vm: Vm, args: Value[]): NativeResult {
  return protectedCall(vm, checkAny(args, 1), afterFirst(args), undefined);
}

function xpcall(vm: Vm, args: Value[]): NativeResult {
  return protectedCall(vm, args[0], args.slice(2), checkFunction(args, 2));
}

/** What `getmetatable` gives. */
export function visibleMetatable(vm: Vm, value: Value): Value {
  const metatable = metatableOf(vm, value);
  return metatable === null ? undefined : (handlerIn(metatable, Event.Metatable) ?? metatable);
}

function setmetatable(vm: Vm, args: Value[]): Value {
  const table = checkTable(args, 1);
  const metatable = args[1];
  if (!(metatable instanceof Table) && (metatable !== undefined || args.length < 2)) {
    throw argumentError(2, isTypedArray(metatable) ? 'Lua table expected' : 'nil or table expected');
  }
  if (table.metatable !== null && handlerIn(table.metatable, Event.Metatable) !== undefined) {
    throw runtimeError('cannot change a protected metatable');
  }
  setMetatable(vm, table, metatable ?? null);
  return table;
}

function rawlen(_vm: Vm, args: Value[]): number {
  const value = args[0];
  if (typeof value !== 'string' && !isAnyTable(value)) throw argumentError(1, 'table or string expected');
  return value.length;
}

function rawset(_vm: Vm, args: Value[]): Value {
  const table = checkTable(args, 1);
  table.set(checkAny(args, 2), checkAny(args, 3));
  return table;
}

function select(_vm: Vm, args: Value[]): Results {
  const selector = args[0];
  if (typeof selector === 'string' && selector.startsWith('#')) return args.length - 1;
  const index = checkIndex(args, 1);
  const first = index < 0 ? args.length + index : index;
  if (first < 1) throw argumentError(1, 'index out of range');
  return args.slice(first);
}

const MAX_BASE = 36;

function tonumber(_vm: Vm, args: Value[]): Value {
  if (isAbsent(args, 2)) return coerceToNumber(checkAny(args, 1));
  const base = checkIndex(args, 2);
  if (typeof args[0] !== 'string') throw typeError(args, 1, 'string');
  if (base < 2 || base > MAX_BASE) throw argumentError(2, 'base out of range');
  return parseInBase(args[0], base);
}

const NUMERAL_IN_BASE = /^[ \t-\r]*([-+]?)([\da-z]+)[ \t-\r]*$/i;

/** A numeral too large for 64 bits wraps around. */
function parseInBase(text: string, base: number): Integer | undefined {
  const parts = NUMERAL_IN_BASE.exec(text);
  if (parts === null) return undefined;
  let value: Integer = 0;
  for (const character of parts[2]) {
    const digit = parseInt(character, MAX_BASE);
    if (digit >= base) return undefined;
    value = addIntegers(multiplyIntegers(value, base), digit);
  }
  return parts[1] === '-' ? subtractIntegers(0, value) : value;
}
