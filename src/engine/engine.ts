/** A runtime as the host's `Engine`. Nothing here needs the parser. */
import { disassemble } from '../../runtime/bytecode/disassemble.ts';
import * as runtimeLimits from '../../runtime/limits.ts';
import { IntegerArray, NumberArray } from '../../runtime/values/arrays.ts';
import { decodeText } from '../../runtime/values/bytes.ts';
import { Closure, Native } from '../../runtime/values/functions.ts';
import { Table } from '../../runtime/values/table.ts';
import type { LuaObject, Value } from '../../runtime/values/value.ts';
import { runTask } from '../../runtime/vm/tasks.ts';
import type { Bridge } from './bridge.ts';
import { defineClass } from './classes.ts';
import { LimitError, LuaError } from './errors.ts';
import { fromLua, listFromLua } from './from-lua.ts';
import { Handle } from './handle.ts';
import { hostFunction, numericFunction } from './host-functions.ts';
import { integerArrayOf, listToLua, numberArrayOf, toLua } from './to-lua.ts';
import type { AbortOptions, CallOptions, ClassDefinition, Engine, HostFunction, Limits } from './types.ts';
import type { LoadOptions, LuaFunction, LuaHandle, RunOptions, Source } from './types.ts';

const FIXED_LIMITS = Object.freeze(
  Object.fromEntries(Object.entries(runtimeLimits).filter(([name]) => name.startsWith('MAX_'))),
);

export class BridgedEngine implements Engine {
  readonly globals: LuaHandle;
  readonly limits: Engine['limits'];
  readonly #bridge: Bridge;

  constructor(bridge: Bridge, limits: Limits = {}) {
    this.#bridge = bridge;
    this.globals = new Handle(bridge, bridge.vm.globals);
    this.limits = Object.freeze({ ...limits, fixed: FIXED_LIMITS });
  }

  run(source: Source, options: RunOptions = {}): unknown[] {
    return this.#call(this.#compile(source, options), options.args ?? [], options);
  }

  async runAsync(source: Source, options: RunOptions & AbortOptions = {}): Promise<unknown[]> {
    return this.#callAsync(this.#compile(source, options), options.args ?? [], options);
  }

  load(source: Source, options: LoadOptions = {}): LuaFunction {
    return fromLua(this.#bridge, this.#compile(source, options)) as LuaFunction;
  }

  call(callee: unknown, args: readonly unknown[] = [], options: CallOptions = {}): unknown[] {
    return this.#call(toLua(this.#bridge, callee), args, options);
  }

  async callAsync(
    callee: unknown,
    args: readonly unknown[] = [],
    options: CallOptions & AbortOptions = {},
  ): Promise<unknown[]> {
    return this.#callAsync(toLua(this.#bridge, callee), args, options);
  }

  defineClass<Instance extends object>(
    constructor: abstract new (...args: never[]) => Instance,
    definition: ClassDefinition<Instance>,
  ): void {
    this.#bridge.requireOpen();
    defineClass(this.#bridge, constructor.prototype, definition);
  }

  newTable(contents: object = {}): LuaHandle {
    return this.#make(() => {
      const table = toLua(this.#bridge, contents);
      if (table instanceof Table && !(contents instanceof Handle)) return table;
      throw new TypeError('a plain object, an array or a Map expected');
    });
  }

  newIntegerArray(contents: number | Iterable<number | bigint>): LuaHandle {
    return this.#make(() =>
      typeof contents === 'number'
        ? IntegerArray.fixed(this.#bridge.vm.heap, checkLength(contents), 0)
        : integerArrayOf(this.#bridge, contents),
    );
  }

  newNumberArray(contents: number | Iterable<number>): LuaHandle {
    return this.#make(() =>
      typeof contents === 'number'
        ? NumberArray.fixed(this.#bridge.vm.heap, checkLength(contents), 0)
        : numberArrayOf(this.#bridge, Float64Array.from(contents)),
    );
  }

  newFunction(body: HostFunction, { handles = false }: CallOptions = {}): LuaHandle {
    return this.#make(() => hostFunction(this.#bridge, body, handles));
  }

  newNumericFunction(body: (...args: number[]) => number): LuaHandle {
    return this.#make(() => numericFunction(body));
  }

  listBytecode(callee: LuaFunction | LuaHandle): string {
    const value = toLua(this.#bridge, callee);
    if (!(value instanceof Closure)) throw new TypeError('Lua function expected');
    return decodeText(disassemble(value.routine.prototype));
  }

  close(): void {
    const bridge = this.#bridge;
    if (bridge.isClosed) return;
    if (bridge.vm.run !== null) throw new Error('an engine cannot be closed from within a run');
    try {
      bridge.call(new Native('host.close', (vm) => runTask(vm, vm.collector.finalizeAll())), []);
    } catch (thrown) {
      // A script must not be able to make its host's cleanup fail.
      if (!(thrown instanceof LimitError || thrown instanceof LuaError)) throw thrown;
    } finally {
      bridge.close();
    }
  }

  #compile(source: Source, { name = 'script' }: LoadOptions): Closure {
    this.#bridge.requireOpen();
    const chunk = this.#bridge.guard(() => this.#bridge.compile(source, name));
    if (typeof chunk === 'string') throw new LuaError(decodeText(chunk));
    return chunk;
  }

  #call(callee: Value, args: readonly unknown[], { handles }: CallOptions): unknown[] {
    const bridge = this.#bridge;
    return listFromLua(bridge, bridge.call(callee, listToLua(bridge, args)), handles);
  }

  #callAsync(
    callee: Value,
    args: readonly unknown[],
    options: CallOptions & AbortOptions,
  ): Promise<unknown[]> {
    const bridge = this.#bridge;
    const convert = (values: Value[]): unknown[] => listFromLua(bridge, values, options.handles);
    return bridge.callAsync(callee, listToLua(bridge, args), options.signal, convert);
  }

  #make(create: () => LuaObject): LuaHandle {
    this.#bridge.requireOpen();
    return new Handle(this.#bridge, this.#bridge.guard(create));
  }
}

function checkLength(length: number): number {
  if (Number.isInteger(length) && length >= 0 && length <= runtimeLimits.MAX_ARRAY_LENGTH) return length;
  throw new RangeError('array length out of range');
}
