/** What one engine keeps about the values and the calls that cross between JavaScript and Lua. */
import { decodeSourceFile } from '../../runtime/source-file.ts';
import { decodeText, encodeText, fromByteArray } from '../../runtime/values/bytes.ts';
import type { Closure } from '../../runtime/values/functions.ts';
import type { Table } from '../../runtime/values/table.ts';
import { Userdata } from '../../runtime/values/userdata.ts';
import type { LuaObject, Value } from '../../runtime/values/value.ts';
import { LuaError as RaisedError } from '../../runtime/vm/errors.ts';
import type { HostCallResult } from '../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../runtime/vm/load.ts';
import { LimitExceeded } from '../../runtime/vm/meter.ts';
import { Run } from '../../runtime/vm/runs.ts';
import type { Vm } from '../../runtime/vm/vm.ts';
import { Crossings } from './crossing-errors.ts';
import { LimitError, LuaError } from './errors.ts';
import { HeldValues } from './held-values.ts';
import type { Source } from './types.ts';

/** Promises that settle at once would keep the timer that aborts a run from ever firing. */
const MAX_MILLISECONDS_WITHOUT_TIMERS = 20;

export class Bridge {
  readonly vm: Vm;
  /** Functions and class instances, which keep their identity however often they cross. */
  readonly inLua = new WeakMap<object, LuaObject>();
  readonly inHost = new WeakMap<LuaObject, object>();
  /** The metatable for each defined class, by its prototype. */
  readonly classes = new Map<object, Table>();
  /** Tables made from `[]`, which would otherwise come back as `{}`. */
  readonly emptyArrays = new WeakSet<Table>();
  readonly null: Userdata;
  readonly errors: Crossings = new Crossings(this);
  /** Of the run that is proceeding. */
  signal: AbortSignal | undefined;
  isClosed = false;
  private held: HeldValues | undefined;
  private readonly wakers = new Set<() => void>();

  constructor(vm: Vm) {
    this.vm = vm;
    const metatable = vm.heap.newTable();
    metatable.setField('__name', 'null');
    metatable.setField('__metatable', 'null');
    this.null = new Userdata(null, metatable);
    // V8 puts a function literal that is assigned to a property in old space, where it would keep the engine.
    vm.hostRoots = this.roots.bind(this);
  }

  private roots(): Value[] {
    return [this.null, ...this.classes.values(), ...(this.held?.values() ?? [])];
  }

  pair(object: object, value: LuaObject): void {
    this.inLua.set(object, value);
    this.inHost.set(value, object);
  }

  /** The value counts as reachable for as long as its holder is. */
  hold(holder: object, value: LuaObject): void {
    (this.held ??= new HeldValues()).add(holder, value);
  }

  /** Of the nearest defined class that the object is an instance of. */
  metatableFor(object: object): Table | null {
    if (this.classes.size === 0) return null;
    for (let link = Object.getPrototypeOf(object); link !== null; link = Object.getPrototypeOf(link)) {
      const metatable = this.classes.get(link);
      if (metatable !== undefined) return metatable;
    }
    return null;
  }

  requireOpen(): void {
    if (this.isClosed) throw new Error('the engine is closed');
  }

  /** The function, or the message of a syntax error. Only Lua's own `load` can be given a binary chunk. */
  compile(source: Source, name: string): Closure | string {
    if (typeof source !== 'string' && !(source instanceof Uint8Array))
      throw new TypeError('source must be a string or a Uint8Array');
    const bytes = typeof source === 'string' ? encodeText(source) : fromByteArray(source);
    return loadChunk(this.vm, decodeSourceFile(bytes), `@${encodeText(name)}`, 't', this.vm.globals);
  }

  /** For work on the runtime outside any run, whose own throws must not reach the host. */
  guard<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (thrown) {
      throw publicError(thrown);
    }
  }

  call(callee: Value, args: Value[]): Value[] {
    this.requireOpen();
    return this.valuesOf(this.proceed(new Run(this.vm, callee, args, false), this.signal) as HostCallResult);
  }

  /** `convert` sees the results before any other run can change them. */
  async callAsync<Result>(
    callee: Value,
    args: Value[],
    signal: AbortSignal | undefined,
    convert: (values: Value[]) => Result,
  ): Promise<Result> {
    this.requireOpen();
    signal?.throwIfAborted();
    const run = new Run(this.vm, callee, args, true);
    let lastTimer = performance.now();
    try {
      for (;;) {
        const step = this.proceed(run, signal);
        if (!(step instanceof Promise)) return convert(this.valuesOf(step));
        await this.pause(step, signal);
        if (signal !== undefined && performance.now() - lastTimer > MAX_MILLISECONDS_WITHOUT_TIMERS) {
          await new Promise((resolve) => setTimeout(resolve));
          lastTimer = performance.now();
        }
        signal?.throwIfAborted();
        this.requireOpen();
      }
    } finally {
      // The throws above come from an empty stack, so no other run is proceeding.
      run.abandon();
    }
  }

  /** Makes each waiting run reject. */
  close(): void {
    this.isClosed = true;
    for (const wake of this.wakers) wake();
  }

  private proceed(run: Run, signal: AbortSignal | undefined): HostCallResult | Promise<unknown> {
    const outerSignal = this.signal;
    this.signal = signal;
    try {
      return run.proceed();
    } catch (thrown) {
      throw thrown instanceof Aborted ? thrown.reason : publicError(thrown);
    } finally {
      this.signal = outerSignal;
      if (this.vm.run === null) this.vm.host.flush?.();
    }
  }

  /** Until the promise settles, the signal is aborted or the engine is closed. */
  private pause(promise: Promise<unknown>, signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        this.wakers.delete(wake);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      this.wakers.add(wake);
      signal?.addEventListener('abort', wake);
      if (signal?.aborted === true) wake();
      promise.then(wake, wake);
    });
  }

  private valuesOf(result: HostCallResult): Value[] {
    if (!result.ok) throw this.errors.toHost(result);
    if (this.vm.run === null && this.vm.roots.size === 0) this.errors.forget();
    return result.values;
  }
}

/** Carries a signal's reason past every `pcall`, whatever kind of error the reason is. */
export class Aborted {
  readonly reason: unknown;

  constructor(reason: unknown) {
    this.reason = reason;
  }
}

/** The runtime's own throws are no `Error`s. */
export function publicError(thrown: unknown): unknown {
  if (thrown instanceof LimitExceeded) return new LimitError(thrown.limit);
  return thrown instanceof RaisedError ? new LuaError(decodeText(String(thrown.value))) : thrown;
}
