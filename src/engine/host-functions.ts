/** JavaScript functions as Lua calls them. */
import { checkDouble } from '../../runtime/lib/arguments.ts';
import { Native } from '../../runtime/values/functions.ts';
import { float } from '../../runtime/values/numbers.ts';
import { runtimeError } from '../../runtime/vm/errors.ts';
import { waitFor } from '../../runtime/vm/runs.ts';
import type { NativeResult, Results } from '../../runtime/vm/suspension.ts';
import { runTask, type Task } from '../../runtime/vm/tasks.ts';
import { Aborted, type Bridge } from './bridge.ts';
import { LimitError } from './errors.ts';
import { listFromLua } from './from-lua.ts';
import { MultipleResults } from './markers.ts';
import { listToLua, toLua } from './to-lua.ts';
import type { HostFunction } from './types.ts';

type Conversion = (bridge: Bridge, result: unknown) => Results;

/** A host function's time is unknown, so it counts as this many steps towards the next look at the clock. */
const STEPS_PER_CALL = 2000;
const CANNOT_WAIT = 'a host function gave a promise, which only runAsync and callAsync can wait for';

export function hostFunction(bridge: Bridge, body: HostFunction, handles: boolean): Native {
  const native = new Native('host.function', (_vm, args) =>
    callHost(bridge, body, listFromLua(bridge, args, handles)),
  );
  native.isFromHost = true;
  return native;
}

export function numericFunction(body: (...args: number[]) => number): Native {
  const arity = body.length;
  const native = new Native('host.numeric', (_vm, args) => {
    const operands: number[] = [];
    for (let position = 1; position <= arity; position++) operands.push(checkDouble(args, position));
    return float(+body(...operands));
  });
  native.numeric = body;
  native.isFromHost = true;
  return native;
}

/** For a built-in's body to return. It waits if the function gives a promise. */
export function callHost(
  bridge: Bridge,
  body: HostFunction,
  args: unknown[],
  convert: Conversion = resultsToLua,
): NativeResult {
  let promise: PromiseLike<unknown>;
  try {
    const result = (body as (...args: unknown[]) => unknown)(...args);
    if (!isPromise(result)) {
      checkStops(bridge);
      return convert(bridge, result);
    }
    promise = result;
  } catch (thrown) {
    throw failure(bridge, thrown);
  }
  return runTask(bridge.vm, awaitResult(bridge, promise, convert));
}

function* awaitResult(bridge: Bridge, promise: PromiseLike<unknown>, convert: Conversion): Task {
  const settled = yield* waitFor(bridge.vm, promise);
  if (settled === undefined) {
    // Nobody is left to hear of a rejection, which would end a Node process.
    promise.then(undefined, () => undefined);
    throw runtimeError(CANNOT_WAIT);
  }
  // Each wait restarts the count of steps, so a loop of waits would never reach the clock.
  bridge.vm.meter?.poll();
  if (!settled.ok) throw failure(bridge, settled.value);
  try {
    return convert(bridge, settled.value);
  } catch (thrown) {
    throw failure(bridge, thrown);
  }
}

function checkStops({ vm, signal }: Bridge): void {
  vm.meter?.spend(STEPS_PER_CALL);
  if (signal?.aborted === true) throw new Aborted(signal.reason);
}

/** A limit that a nested run met is still exceeded, and must not become an error that `pcall` catches. */
function failure(bridge: Bridge, thrown: unknown): unknown {
  if (thrown instanceof LimitError) bridge.vm.meter?.poll();
  checkStops(bridge);
  return bridge.errors.toLua(thrown);
}

function resultsToLua(bridge: Bridge, result: unknown): Results {
  return result instanceof MultipleResults ? listToLua(bridge, result.values) : toLua(bridge, result);
}

/** An object with a `then` that came from a script is data. */
function isPromise(value: unknown): value is PromiseLike<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Promise) return true;
  return typeof (value as { then?: unknown }).then === 'function' && !isPlain(value);
}

function isPlain(value: object): boolean {
  return Object.getPrototypeOf(value) === Object.prototype;
}
