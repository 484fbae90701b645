/** The public types. They name nothing of the runtime, so that its shape stays free to change. */

export interface EngineOptions {
  readonly limits?: Limits;
  /** `auto` compiles hot code, `eager` all code. Where `eval` is forbidden, every mode interprets. */
  readonly jit?: 'auto' | 'off' | 'eager';
  /** Takes what `print` and `io.write` give, line feeds included. By default each line goes to `console.log`. */
  readonly stdout?: (text: string) => void;
  /** Takes what is written to `io.stderr`. By default each line goes to `console.error`. */
  readonly stderr?: (text: string) => void;
  /** Finds modules for `require`. */
  readonly modules?: ModuleResolver;
  readonly allow?: Grants;
}

export interface Limits {
  /** Running time of each outermost run or call. Waiting for a promise does not count. */
  readonly timeMs?: number;
  /** Estimated size of all that the engine's Lua code can reach. */
  readonly memoryBytes?: number;
}

/** Each of these gives a script a way out of the sandbox. */
export interface Grants {
  /** The `debug` library, and the JIT's listings and reports. */
  readonly debug?: boolean;
  /** Loading what `string.dump` gives. */
  readonly binaryChunks?: boolean;
  /** Files, processes or the environment, from `nodeSystem` in `ravic/node`. */
  readonly system?: System;
}

/** Parts of the operating system. */
export interface System {
  /** Private to ravic. */
  readonly host: object;
}

/** Source text, or a value that is the module itself; nothing if there is no such module. */
export type ResolvedModule = Source | { readonly exports: unknown } | undefined | null;
export type ModuleResolver = (name: string) => ResolvedModule | PromiseLike<ResolvedModule>;

export type Source = string | Uint8Array;

/** Any function. Its arguments come from a script, whatever its parameters are declared as. */
export type HostFunction = (...args: never[]) => unknown;

/** A Lua function as JavaScript sees it. It gives the first result, and cannot wait for a promise. */
export type LuaFunction = (...args: unknown[]) => unknown;

export interface CallOptions {
  /** Tables and arrays arrive as handles instead of copies. */
  readonly handles?: boolean;
}

export interface LoadOptions {
  /** What messages and tracebacks call the source. The default is `script`. */
  readonly name?: string;
}

export interface RunOptions extends CallOptions, LoadOptions {
  /** The values of `...`. */
  readonly args?: readonly unknown[];
}

export interface AbortOptions {
  /** Stops the run, which rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface ClassDefinition<Instance> {
  /** The name in annotations and messages, such as `Vector` or `geo.Vector`. */
  readonly name: string;
  /** Called as `object:method()`. */
  readonly methods?: readonly (keyof Instance & string)[];
  /** Properties that a script may read. */
  readonly readable?: readonly (keyof Instance & string)[];
  /** Properties that a script may read and assign. */
  readonly writable?: readonly (keyof Instance & string)[];
  /** Such as `__add` and `__tostring`. */
  readonly metamethods?: Readonly<Record<`__${string}`, HostFunction>>;
}

/** A Lua value that stays in its engine. Reads and writes honour metamethods, as Lua code's do. */
export interface LuaHandle {
  readonly type: 'table' | 'integer[]' | 'number[]' | 'function' | 'userdata' | 'thread';
  /** What `#` gives. */
  readonly length: number;
  get(key: unknown): unknown;
  /** Like `get`, but gives a handle. Throws unless the value is a table, function, userdata or coroutine. */
  handle(key: unknown): LuaHandle;
  set(key: unknown, value: unknown): void;
  /** The keys, in the order of `next`. Tables among them are handles. */
  keys(): unknown[];
  /** The value as JavaScript data. A table is copied even if it has a metatable. */
  copy(): unknown;
  /** The memory of a `number[]`, from element 1 on. A dynamic array leaves it behind when it grows. */
  numbers(): Float64Array;
  /** The memory of an `integer[]`, from element 1 on. A dynamic array leaves it behind when it grows. */
  integers(): BigInt64Array;
  /** As `table.slice`: shares `length` elements of a fixed array, from `start`, which counts from 1. */
  slice(start: number, length: number): LuaHandle;
}

export interface Engine {
  readonly globals: LuaHandle;
  /** The limits that the host set, and under `fixed` the runtime's own, as `ravi.limits()` gives them. */
  readonly limits: Limits & { readonly fixed: Readonly<Record<string, number>> };

  /** Gives every result. */
  run(source: Source, options?: RunOptions): unknown[];
  /** Like `run`, but waits wherever a host function gives a promise. */
  runAsync(source: Source, options?: RunOptions & AbortOptions): Promise<unknown[]>;
  /** Compiles without running. */
  load(source: Source, options?: LoadOptions): LuaFunction;
  /** Calls a function or a handle, and gives every result. */
  call(callee: unknown, args?: readonly unknown[], options?: CallOptions): unknown[];
  callAsync(
    callee: unknown,
    args?: readonly unknown[],
    options?: CallOptions & AbortOptions,
  ): Promise<unknown[]>;

  /** From now on, instances reach Lua as userdata with the listed members. */
  defineClass<Instance extends object>(
    constructor: abstract new (...args: never[]) => Instance,
    definition: ClassDefinition<Instance>,
  ): void;
  /** A table that starts as a copy of `contents`. */
  newTable(contents?: object): LuaHandle;
  /** With a length, a fixed array of zeros; with elements, a dynamic array of them. */
  newIntegerArray(contents: number | Iterable<number | bigint>): LuaHandle;
  newNumberArray(contents: number | Iterable<number>): LuaHandle;
  /** A function whose arguments convert as the options say. */
  newFunction(body: HostFunction, options?: CallOptions): LuaHandle;
  /** A function on floats that compiled code calls directly. It must be pure, and must not use the engine. */
  newNumericFunction(body: (...args: number[]) => number): LuaHandle;
  /** The bytecode of a Lua function, as `ravic dump --bytecode` prints it. */
  listBytecode(callee: LuaFunction | LuaHandle): string;

  /** Stops the runs that are waiting, runs the remaining finalizers, and refuses all further use. */
  close(): void;
}
