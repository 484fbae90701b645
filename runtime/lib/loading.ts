/** `load`, `loadfile` and `dofile`. */
import { SystemError, type Host, type HostFile } from '../host.ts';
import { decodeSourceFile } from '../source-file.ts';
import type { Closure } from '../values/functions.ts';
import { numberToString } from '../values/number-text.ts';
import { isNumber } from '../values/numbers.ts';
import type { Value } from '../values/value.ts';
import { LuaError, runtimeError } from '../vm/errors.ts';
import { loadChunk } from '../vm/load.ts';
import { tryCall } from '../vm/protection.ts';
import type { NativeResult, Results } from '../vm/suspension.ts';
import { callForAll, runTask, unwindAll, type Task } from '../vm/tasks.ts';
import type { Vm } from '../vm/vm.ts';
import { checkFunction, checkString, isAbsent, optString } from './arguments.ts';
import { addFunctions } from './library.ts';
import { TextBuilder } from './string/text-builder.ts';

export const ANY_MODE = 'bt';

/** The part of a mode that the engine allows. */
export function allowedMode(mode: string, textOnly: boolean): string {
  return textOnly ? mode.replaceAll('b', '') : mode;
}

export function openLoading(vm: Vm, textOnly: boolean): void {
  addFunctions(vm.globals, '', { load: (vm, args) => load(vm, args, textOnly) });
  if (vm.host.files === undefined) return;
  addFunctions(vm.globals, '', { loadfile: (vm, args) => loadfile(vm, args, textOnly) });
  addFunctions(vm.globals, '', { dofile: (vm, args) => dofile(vm, args, textOnly) }, true);
}

/** The function in a file, or without a path in the standard input; or else what went wrong. */
export function loadFile(
  vm: Vm,
  path: string | undefined,
  mode: string,
  environment: Value,
): Closure | string {
  const bytes = readSource(vm.host, path);
  if (typeof bytes !== 'string') return bytes.problem;
  return loadChunk(
    vm,
    decodeSourceFile(bytes),
    path === undefined ? '=stdin' : `@${path}`,
    mode,
    environment,
  );
}

export function readSource(host: Host, path: string | undefined): string | { problem: string } {
  let file: HostFile | undefined;
  try {
    file = path === undefined ? host.stdin : host.files?.open(path, 'r');
    return file?.reader?.read(Infinity) ?? { problem: `cannot open ${path ?? 'stdin'}` };
  } catch (thrown) {
    if (!(thrown instanceof SystemError)) throw thrown;
    return {
      problem: `cannot ${file === undefined ? 'open' : 'read'} ${path ?? 'stdin'}: ${thrown.message}`,
    };
  } finally {
    if (path !== undefined) file?.close?.();
  }
}

function load(vm: Vm, args: Value[], textOnly: boolean): NativeResult {
  const mode = allowedMode(optString(args, 3, ANY_MODE), textOnly);
  const environment = environmentArgument(vm, args, 4);
  if (typeof args[0] === 'string' || isNumber(args[0])) {
    const chunk = checkString(args, 1);
    return loadResults(loadChunk(vm, chunk, optString(args, 2, chunk), mode, environment));
  }
  const chunkName = optString(args, 2, '=(load)');
  return runTask(vm, loadPieces(vm, checkFunction(args, 1), chunkName, mode, environment));
}

function* loadPieces(vm: Vm, reader: Value, chunkName: string, mode: string, environment: Value): Task {
  const chunk = new TextBuilder();
  for (;;) {
    const [succeeded, piece] = yield* tryCall(vm, reader, []);
    if (!succeeded) return [undefined, piece];
    if (piece === undefined || piece === '') break;
    if (typeof piece === 'string') chunk.add(piece);
    else if (isNumber(piece)) chunk.add(numberToString(piece));
    else return [undefined, yield* placeAtCaller(vm, 'reader function must return a string')];
  }
  return loadResults(loadChunk(vm, chunk.finish(vm.heap), chunkName, mode, environment));
}

/** The message as an error of the running built-in would have it. */
function* placeAtCaller(vm: Vm, message: string): Task<Value> {
  yield* unwindAll(vm);
  return runtimeError(message).resolve(vm, vm.thread.top);
}

function loadfile(vm: Vm, args: Value[], textOnly: boolean): Results {
  const environment = environmentArgument(vm, args, 3);
  return loadResults(
    loadFile(vm, optPath(args), allowedMode(optString(args, 2, ANY_MODE), textOnly), environment),
  );
}

function dofile(vm: Vm, args: Value[], textOnly: boolean): NativeResult {
  const chunk = loadFile(vm, optPath(args), allowedMode(ANY_MODE, textOnly), vm.globals);
  return typeof chunk === 'string' ? vm.raise(new LuaError(chunk)) : runTask(vm, callForAll(vm, chunk, []));
}

function optPath(args: Value[]): string | undefined {
  return isAbsent(args, 1) ? undefined : checkString(args, 1);
}

/** An explicit nil counts as an environment. */
function environmentArgument(vm: Vm, args: Value[], position: number): Value {
  return args.length >= position ? args[position - 1] : vm.globals;
}

function loadResults(loaded: Closure | string): Results {
  return typeof loaded === 'string' ? [undefined, loaded] : loaded;
}
