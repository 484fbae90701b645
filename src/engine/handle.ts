/** Lua values that the host uses in place. */
import { IntegerArray, NumberArray } from '../../runtime/values/arrays.ts';
import { Native } from '../../runtime/values/functions.ts';
import { Table } from '../../runtime/values/table.ts';
import { entries } from '../../runtime/values/traversal.ts';
import { isAnyTable, isObject, isTypedArray, typeName } from '../../runtime/values/value.ts';
import type { LuaObject, Value } from '../../runtime/values/value.ts';
import { getIndex, setIndex } from '../../runtime/vm/indexing.ts';
import { lengthOf } from '../../runtime/vm/operations.ts';
import type { Outcome } from '../../runtime/vm/suspension.ts';
import { runTask, settle } from '../../runtime/vm/tasks.ts';
import type { Vm } from '../../runtime/vm/vm.ts';
import type { Bridge } from './bridge.ts';
import { copyOf, fromLua, listFromLua } from './from-lua.ts';
import { listToLua, toLua } from './to-lua.ts';
import type { LuaHandle } from './types.ts';

export class Handle implements LuaHandle {
  // Private at run time too, or logging a handle would print the whole engine.
  readonly #bridge: Bridge;
  readonly #value: LuaObject;
  readonly type: LuaHandle['type'];

  constructor(bridge: Bridge, value: LuaObject) {
    this.#bridge = bridge;
    this.#value = value;
    this.type = handleType(value);
    if (value !== bridge.vm.globals) bridge.hold(this, value);
  }

  static valueIn(bridge: Bridge, handle: Handle): LuaObject {
    if (handle.#bridge !== bridge) throw new TypeError('the handle belongs to another engine');
    return handle.#value;
  }

  get length(): number {
    const value = this.#value;
    if (isPlainTable(value) || isTypedArray(value)) return value.length;
    return Number(
      fromLua(
        this.#bridge,
        this.#operate([], (vm) => lengthOf(vm, value, vm.depth)),
      ),
    );
  }

  get(key: unknown): unknown {
    return fromLua(this.#bridge, this.#read(key));
  }

  handle(key: unknown): LuaHandle {
    const value = this.#read(key);
    if (!isObject(value)) throw new TypeError(`a ${typeName(value)} value has no handle`);
    return new Handle(this.#bridge, value);
  }

  set(key: unknown, value: unknown): void {
    this.#bridge.requireOpen();
    const target = this.#value;
    const operands = listToLua(this.#bridge, [key, value]);
    const [luaKey, luaValue] = operands;
    if (isPlainTable(target) && typeof luaKey === 'string' && !target.isImmutable)
      target.setField(luaKey, luaValue);
    else this.#operate(operands, (vm) => setIndex(vm, target, luaKey, luaValue, vm.depth));
  }

  keys(): unknown[] {
    const value = this.#value;
    if (isTypedArray(value)) return Array.from({ length: value.length }, (_, index) => index + 1);
    if (!(value instanceof Table)) throw this.#mismatch('table');
    const keys = Array.from(entries(value), ([key]) => key);
    return listFromLua(this.#bridge, keys, true);
  }

  copy(): unknown {
    const value = this.#value;
    return isAnyTable(value) ? copyOf(this.#bridge, value) : fromLua(this.#bridge, value);
  }

  numbers(): Float64Array {
    const array = this.#value;
    if (!(array instanceof NumberArray)) throw this.#mismatch('number[]');
    const elements = array.data.subarray(1, array.length + 1);
    return array.isImmutable ? elements.slice() : elements;
  }

  integers(): BigInt64Array {
    const array = this.#value;
    if (!(array instanceof IntegerArray)) throw this.#mismatch('integer[]');
    // Slicing widens the array, so that no later store moves it.
    const { words } = this.#bridge.guard(() => array.slice(1, array.length));
    const elements = new BigInt64Array(words.buffer, words.byteOffset + 8, array.length);
    return array.isImmutable ? elements.slice() : elements;
  }

  slice(start: number, length: number): LuaHandle {
    const array = this.#value;
    if (!isTypedArray(array) || !array.isFixed) throw this.#mismatch('fixed integer[] or number[]');
    const isInside = start >= 1 && length >= 1 && start + length - 1 <= array.length;
    if (!isInside || !Number.isInteger(start) || !Number.isInteger(length))
      throw new RangeError('cannot create a slice of given bounds');
    const slice = this.#bridge.guard(() => array.slice(start, length));
    return new Handle(this.#bridge, slice);
  }

  #read(key: unknown): Value {
    this.#bridge.requireOpen();
    const target = this.#value;
    const luaKey = toLua(this.#bridge, key);
    if (isPlainTable(target)) return target.get(luaKey);
    return this.#operate([luaKey], (vm) => getIndex(vm, target, luaKey, vm.depth));
  }

  /** A metamethod is Lua code like any other, so it runs under the limits. */
  #operate(operands: Value[], operation: (vm: Vm) => Outcome): Value {
    const native = new Native('host.operation', (vm) => runTask(vm, start(vm)));
    function* start(vm: Vm): ReturnType<typeof settle> {
      return yield* settle(operation(vm));
    }
    return this.#bridge.call(native, operands)[0];
  }

  #mismatch(expected: string): TypeError {
    return new TypeError(`${expected} expected, got ${this.type}`);
  }
}

function isPlainTable(value: Value): value is Table & { metatable: null } {
  return value instanceof Table && value.metatable === null;
}

function handleType(value: LuaObject): LuaHandle['type'] {
  if (value instanceof IntegerArray) return 'integer[]';
  return value instanceof NumberArray ? 'number[]' : (typeName(value) as LuaHandle['type']);
}

/** Whether a value is a handle, of any engine. */
export function isHandle(value: unknown): value is LuaHandle {
  return value instanceof Handle;
}
