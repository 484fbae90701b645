/** JavaScript values to Lua's. */
import { IntegerArray, NumberArray } from '../../runtime/values/arrays.ts';
import { encodeText, fromByteArray } from '../../runtime/values/bytes.ts';
import { float, integer, MAX_INTEGER, MIN_INTEGER } from '../../runtime/values/numbers.ts';
import type { Table } from '../../runtime/values/table.ts';
import { Userdata } from '../../runtime/values/userdata.ts';
import type { LuaObject, Value } from '../../runtime/values/value.ts';
import { Cost } from '../../runtime/vm/heap.ts';
import { publicError, type Bridge } from './bridge.ts';
import { Handle } from './handle.ts';
import { hostFunction } from './host-functions.ts';
import { MultipleResults, NULL } from './markers.ts';
import type { HostFunction } from './types.ts';

/** The table for each object met so far. A map's iterator sees later additions, so it is the work list too. */
type Copies = Map<object, Table>;

export function toLua(bridge: Bridge, value: unknown): Value {
  return isComposite(value) ? listToLua(bridge, [value])[0] : simpleToLua(bridge, value);
}

/** An object that occurs twice in the list becomes one table. */
export function listToLua(bridge: Bridge, values: readonly unknown[]): Value[] {
  try {
    return convertList(bridge, values);
  } catch (thrown) {
    throw publicError(thrown);
  }
}

function convertList(bridge: Bridge, values: readonly unknown[]): Value[] {
  const converted: Value[] = [];
  let copies: Copies | undefined;
  for (const value of values) {
    converted.push(
      isComposite(value) ? start(bridge, value, (copies ??= new Map())) : simpleToLua(bridge, value),
    );
  }
  if (copies !== undefined) for (const [source, table] of copies) fill(bridge, source, table, copies);
  return converted;
}

function isComposite(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function simpleToLua(bridge: Bridge, value: unknown): Value {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? value + 0 : float(value);
  if (typeof value === 'string') return charged(bridge, encodeText(value));
  if (typeof value === 'boolean') return value;
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'function') return functionToLua(bridge, value as HostFunction);
  if (typeof value === 'bigint') {
    if (value < MIN_INTEGER || value > MAX_INTEGER) throw new RangeError(`${value} does not fit in 64 bits`);
    return integer(value);
  }
  if (value === NULL) return bridge.null;
  throw new TypeError('a symbol cannot be passed to Lua');
}

function charged({ vm }: Bridge, bytes: string): string {
  vm.heap.reserve(bytes.length + Cost.String, 1);
  return bytes;
}

function functionToLua(bridge: Bridge, body: HostFunction): LuaObject {
  const known = bridge.inLua.get(body);
  if (known !== undefined) return known;
  const native = hostFunction(bridge, body, false);
  bridge.pair(body, native);
  return native;
}

/** Converts any value, but leaves a new table empty, so that depth costs no stack. */
function start(bridge: Bridge, value: unknown, copies: Copies): Value {
  if (!isComposite(value)) return simpleToLua(bridge, value);
  if (value instanceof Handle) return Handle.valueIn(bridge, value);
  const metatable = bridge.metatableFor(value);
  if (metatable !== null || !isData(value)) return objectToLua(bridge, value, metatable);
  let table = copies.get(value);
  if (table === undefined) copies.set(value, (table = bridge.vm.heap.newTable()));
  return table;
}

/** Counts prototypes instead of comparing them, so that plain objects of other realms qualify. */
function isData(value: object): boolean {
  if (Array.isArray(value) || value instanceof Map) return true;
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function fill(bridge: Bridge, source: object, table: Table, copies: Copies): void {
  if (Array.isArray(source)) {
    if (source.length === 0) bridge.emptyArrays.add(table);
    source.forEach((element, index) => table.setNumeric(index + 1, start(bridge, element, copies)));
    return;
  }
  for (const [key, value] of source instanceof Map ? source : Object.entries(source)) {
    if (key === undefined || key === null || Number.isNaN(key))
      throw new TypeError(`${key} cannot be the key of a table`);
    table.set(start(bridge, key, copies), start(bridge, value, copies));
  }
}

function objectToLua(bridge: Bridge, value: object, metatable: Table | null): Value {
  if (metatable === null) {
    if (value instanceof Uint8Array) return charged(bridge, fromByteArray(value));
    if (value instanceof Float64Array) return numberArrayOf(bridge, value);
    if (value instanceof Int32Array || value instanceof BigInt64Array) return integerArrayOf(bridge, value);
    if (value instanceof MultipleResults) throw new TypeError('only a host function can give multiple()');
  }
  const known = bridge.inLua.get(value);
  // An object that crossed before its class was defined has no members, and must not gain a type in place.
  if (known instanceof Userdata && (known.metatable !== null || metatable === null)) return known;
  const userdata = new Userdata(value, metatable);
  bridge.vm.heap.reserve(1, Cost.Table);
  bridge.pair(value, userdata);
  return userdata;
}

export function numberArrayOf({ vm: { heap } }: Bridge, elements: Float64Array): NumberArray {
  const data = new Float64Array(heap.reserveBlock(elements.length + 1, 8));
  data.set(elements, 1);
  return new NumberArray(heap, elements.length, false, data);
}

export function integerArrayOf(bridge: Bridge, elements: Iterable<number | bigint>): IntegerArray {
  const array = IntegerArray.dynamic(bridge.vm.heap);
  for (const element of elements) {
    if (typeof element !== 'bigint' && !Number.isSafeInteger(element))
      throw new TypeError(`integer expected, got ${element}`);
    array.set(array.length + 1, simpleToLua(bridge, element));
  }
  return array;
}
