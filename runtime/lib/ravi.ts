/** Ravi's controls of the JIT, and `ravi.ismain`. */
import { disassemble, listInstructions } from '../bytecode/disassemble.ts';
import * as limits from '../limits.ts';
import { Closure, type NativeBody } from '../values/functions.ts';
import { float } from '../values/numbers.ts';
import { Table } from '../values/table.ts';
import { entries } from '../values/traversal.ts';
import { isTruthy, NO_VALUES, type Value } from '../values/value.ts';
import { argumentError } from '../vm/errors.ts';
import { LuaFrame } from '../vm/frames.ts';
import type { Routine } from '../vm/routine.ts';
import { runTask, unwindAll, type Task } from '../vm/tasks.ts';
import type { Vm } from '../vm/vm.ts';
import { checkDouble, checkFunction, checkIndex, checkTable, isAbsent, optIndex } from './arguments.ts';
import { openLibrary } from './library.ts';

const mainScripts = new WeakSet<Routine>();

/** Another load of the same file, as by `require`, is not the main script. */
export function markAsMain(chunk: Closure): Closure {
  mainScripts.add(chunk.routine);
  return chunk;
}

export function openRavi(vm: Vm): void {
  const dumpJavaScript: NativeBody = (vm, args) => write(vm, vm.jit?.listing(checkRoutine(args)) ?? '');
  let minimumSize = 150;
  openLibrary(vm, 'ravi', {
    jit: ({ jit }, args) => {
      const wasEnabled = jit?.settings.isEnabled ?? false;
      if (jit !== null && args.length > 0) jit.settings.isEnabled = isTruthy(args[0]);
      return wasEnabled;
    },
    auto: ({ jit }, args) => {
      if (jit === null) return [false, minimumSize, 0];
      const { settings } = jit;
      const old = [settings.isAutomatic, minimumSize, settings.callThreshold];
      if (args.length > 0) settings.isAutomatic = isTruthy(args[0]);
      if (optIndex(args, 2, 0) > 0) minimumSize = checkIndex(args, 2) | 0;
      if (optIndex(args, 3, 0) > 0) settings.callThreshold = Math.min(checkIndex(args, 3), 2 ** 29);
      return old;
    },
    verbosity: ({ jit }, args) => {
      const old = jit?.settings.verbosity ?? 0;
      if (jit !== null && args.length > 0) jit.settings.verbosity = checkIndex(args, 1) | 0;
      return old;
    },
    compile,
    iscompiled: (_, args) => {
      const callee = checkFunction(args, 1);
      return callee instanceof Closure && callee.routine.wasCompiled;
    },
    ismain: (vm) => runTask(vm, isCalledFromMain(vm)),
    dumplua: (vm, args) => write(vm, disassemble(checkRoutine(args).prototype)),
    dumpir: dumpJavaScript,
    dumpasm: dumpJavaScript,
    listcode: ({ heap }, args) => heap.newSequence(listInstructions(checkRoutine(args).prototype)),
    optlevel: inertSetting(2, (args) => checkIndex(args, 1) | 0),
    sizelevel: inertSetting(0, (args) => checkIndex(args, 1) | 0),
    tracehook: inertSetting(false, ([value]) => isTruthy(value)),
    validation: ({ jit }, args) => {
      const old = jit?.settings.validates ?? false;
      if (jit !== null && args.length > 0) jit.settings.validates = isTruthy(args[0]);
      return old;
    },
    limits: listLimits,
    options: () => 'defer',
    jitname: ({ jit }) => (jit === null ? 'none' : 'ravic'),
    exp: (_, args) => float(Math.exp(checkDouble(args, 1))),
    ln: (_, args) => float(Math.log(checkDouble(args, 1))),
  });
}

function* isCalledFromMain(vm: Vm): Task {
  yield* unwindAll(vm);
  let frame = vm.thread.top;
  while (frame !== null && !(frame instanceof LuaFrame)) frame = frame.parent;
  if (frame === null) return false;
  let { routine } = frame.closure;
  while (routine.parent !== null) routine = routine.parent;
  return mainScripts.has(routine);
}

function checkRoutine([callee]: Value[]): Routine {
  if (callee instanceof Closure) return callee.routine;
  throw argumentError(1, 'Lua function expected');
}

function write({ host }: Vm, text: string): Value[] {
  host.stdout?.write(text);
  return NO_VALUES;
}

/** Options are accepted and change nothing: a range check is part of the language here. */
function compile({ jit }: Vm, args: Value[]): boolean {
  const [subject] = args;
  if (!isAbsent(args, 2)) checkTable(args, 2);
  const routines =
    subject instanceof Table
      ? [...entries(subject)].flatMap(([, value]) =>
          value instanceof Closure && !value.routine.isCompiled ? [value.routine] : [],
        )
      : [checkRoutine(args)];
  // Programs assert the result, and the choice of an engine without a JIT must not make them fail.
  if (jit === null) return routines.length > 0;
  if (!jit.settings.isEnabled) return false;
  return routines.filter((routine) => jit.compile(routine)).length > 0;
}

/** A setting that Ravi has, and that is only remembered here. It gives its old value. */
function inertSetting(initial: Value, read: (args: Value[]) => Value): NativeBody {
  let current = initial;
  return (_, args) => {
    const old = current;
    if (args.length > 0) current = read(args);
    return old;
  };
}

function listLimits({ heap }: Vm): Table {
  const table = heap.newTable();
  for (const [name, limit] of Object.entries(limits))
    if (name.startsWith('MAX_')) table.setField(name, limit);
  return table;
}
