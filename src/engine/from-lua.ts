/** Lua values to JavaScript's. No Lua code runs meanwhile. */
import { toByteArray } from '../../runtime/values/bytes.ts';
import { Float, isInteger } from '../../runtime/values/numbers.ts';
import { Table } from '../../runtime/values/table.ts';
import { advance, keyAt, NO_ENTRY, valueAt } from '../../runtime/values/traversal.ts';
import { isAnyTable, isFunction } from '../../runtime/values/value.ts';
import type { AnyTable, LuaObject, TypedArray, Value } from '../../runtime/values/value.ts';
import type { Bridge } from './bridge.ts';
import { Handle } from './handle.ts';
import { listToLua } from './to-lua.ts';
import type { LuaFunction } from './types.ts';

const NOT_ASCII = /[^\0-\x7f]/;
const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
/** From this length on a string is converted once, or a table of references to it could fill the host's memory. */
const LONG_STRING = 256;

export function fromLua(bridge: Bridge, value: Value, handles = false): unknown {
  return !handles && isCopied(value) ? copyOf(bridge, value) : withoutCopying(bridge, value);
}

/** A table that occurs twice in the list becomes one object. */
export function listFromLua(bridge: Bridge, values: readonly Value[], handles = false): unknown[] {
  const converted: unknown[] = [];
  let copier: Copier | undefined;
  for (const value of values) {
    const isLarge = typeof value === 'string' ? value.length >= LONG_STRING : !handles && isCopied(value);
    converted.push(isLarge ? (copier ??= new Copier(bridge)).start(value) : withoutCopying(bridge, value));
  }
  copier?.finish();
  return converted;
}

export function copyOf(bridge: Bridge, table: AnyTable): unknown {
  const copier = new Copier(bridge);
  const copy = copier.startTable(table);
  copier.finish();
  return copy;
}

/** A copy would lose what a metatable does. */
function isCopied(value: Value): value is AnyTable {
  return typeof value === 'object' && isAnyTable(value) && value.metatable === null;
}

function withoutCopying(bridge: Bridge, value: Value): unknown {
  if (typeof value === 'string') return textOrBytes(value);
  if (typeof value !== 'object') return value;
  if (value instanceof Float) return value.value;
  if (value === bridge.null) return null;
  return (
    bridge.inHost.get(value) ?? (isFunction(value) ? callable(bridge, value) : new Handle(bridge, value))
  );
}

function textOrBytes(bytes: string): string | Uint8Array {
  if (!NOT_ASCII.test(bytes)) return bytes;
  const array = toByteArray(bytes);
  try {
    return STRICT_UTF8.decode(array);
  } catch {
    return array;
  }
}

function callable(bridge: Bridge, callee: LuaObject): LuaFunction {
  const wrapper: LuaFunction = (...args) => fromLua(bridge, bridge.call(callee, listToLua(bridge, args))[0]);
  bridge.pair(wrapper, callee);
  bridge.hold(wrapper, callee);
  return wrapper;
}

type Container = unknown[] | Map<unknown, unknown> | Record<string, unknown>;

/** Copies tables from a work list, so that depth costs no stack. */
class Copier {
  private readonly bridge: Bridge;
  private readonly copies = new Map<AnyTable | string, unknown>();
  private readonly unfilled: [Table, Container][] = [];

  constructor(bridge: Bridge) {
    this.bridge = bridge;
  }

  start(value: Value): unknown {
    if (isCopied(value)) return this.startTable(value);
    if (typeof value !== 'string' || value.length < LONG_STRING) return withoutCopying(this.bridge, value);
    if (!this.copies.has(value)) this.copies.set(value, textOrBytes(value));
    return this.copies.get(value);
  }

  startTable(table: AnyTable): unknown {
    const known = this.copies.get(table);
    if (known !== undefined) return known;
    const copy = table instanceof Table ? this.containerFor(table) : this.elementsOf(table);
    this.copies.set(table, copy);
    if (table instanceof Table) this.unfilled.push([table, copy]);
    return copy;
  }

  finish(): void {
    for (let next; (next = this.unfilled.pop()) !== undefined;) this.fill(next[0], next[1]);
  }

  private elementsOf(array: TypedArray): unknown[] {
    return Array.from({ length: array.length }, (_, index) => this.start(array.at(index + 1)));
  }

  private containerFor(table: Table): Container {
    let count = 0;
    let highest = 0;
    let isList = true;
    for (let cursor = advance(table, NO_ENTRY); cursor !== NO_ENTRY; cursor = advance(table, cursor)) {
      const key = keyAt(table, cursor);
      count++;
      if (typeof key === 'number' && isInteger(key)) {
        if (table.shape.size > 0 && table.getField(`${key}`) !== undefined) return new Map();
        if (key < 1) isList = false;
        highest = Math.max(highest, key);
      } else if (typeof key === 'string' && typeof textOrBytes(key) === 'string') {
        isList = false;
      } else {
        return new Map();
      }
    }
    if (count === 0) return this.bridge.emptyArrays.has(table) ? [] : {};
    return isList && highest <= count * 2 ? new Array(highest).fill(undefined) : {};
  }

  private fill(table: Table, copy: Container): void {
    for (let cursor = advance(table, NO_ENTRY); cursor !== NO_ENTRY; cursor = advance(table, cursor)) {
      const key = this.start(keyAt(table, cursor));
      const value = this.start(valueAt(table, cursor));
      if (Array.isArray(copy)) copy[Number(key) - 1] = value;
      else if (copy instanceof Map) copy.set(key, value);
      else setOwn(copy, String(key), value);
    }
  }
}

/** Assigning an inherited name would run the setter of `__proto__`, or fail where prototypes are frozen. */
function setOwn(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key in object)
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  else object[key] = value;
}
