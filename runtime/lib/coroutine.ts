import { Native } from '../values/functions.ts';
import { Thread } from '../values/thread.ts';
import type { Value } from '../values/value.ts';
import { resume, yieldValues } from '../vm/coroutines.ts';
import { argumentError } from '../vm/errors.ts';
import { Cost } from '../vm/heap.ts';
import { runTask, unwindAll, type Task } from '../vm/tasks.ts';
import type { Vm } from '../vm/vm.ts';
import { afterFirst, checkFunction } from './arguments.ts';
import { addFunctions, openLibrary } from './library.ts';

export function openCoroutine(vm: Vm): void {
  const library = openLibrary(vm, 'coroutine', {
    create,
    resume: (vm, args) => resume(vm, checkThread(args), afterFirst(args), false),
    running: ({ thread }) => [thread, thread.resumer === null],
    status: (_, args) => checkThread(args).status,
    wrap,
  });
  addFunctions(
    library,
    'coroutine.',
    { yield: yieldValues, isyieldable: (vm) => runTask(vm, isYieldable(vm)) },
    true,
  );
}

function checkThread(args: Value[]): Thread {
  const [thread] = args;
  if (thread instanceof Thread) return thread;
  throw argumentError(1, 'thread expected');
}

function create(vm: Vm, args: Value[]): Thread {
  vm.heap.credit -= Cost.Thread;
  return new Thread(checkFunction(args, 1));
}

function wrap(vm: Vm, args: Value[]): Native {
  const thread = create(vm, args);
  return new Native('coroutine.wrapped', (vm, values) => resume(vm, thread, values, true), [thread]);
}

function* isYieldable(vm: Vm): Task {
  if (vm.thread.resumer === null) return false;
  yield* unwindAll(vm);
  return vm.thread.barrier === null;
}
