import { float } from '../values/numbers.ts';
import type { Value } from '../values/value.ts';
import { runTask, type Task } from '../vm/tasks.ts';
import type { Vm } from '../vm/vm.ts';
import { checkOption, optIndex } from './arguments.ts';
import { addFunctions } from './library.ts';

const OPTIONS = [
  'collect',
  'count',
  'step',
  'stop',
  'restart',
  'isrunning',
  'setpause',
  'setstepmul',
  'incremental',
  'generational',
] as const;

export function openCollectGarbage(vm: Vm): void {
  addFunctions(vm.globals, '', { collectgarbage: (vm, args) => runTask(vm, collectGarbage(vm, args)) });
}

function* collectGarbage({ collector, heap }: Vm, args: Value[]): Task {
  const option = checkOption(args, 1, OPTIONS, 'collect');
  const amount = optIndex(args, 2, 0) | 0;
  const { pause, stepMultiplier, mode } = collector;
  heap.demandAttention();
  switch (option) {
    case 'collect':
      yield* collector.collect();
      return 0;
    case 'count':
      return float((yield* collector.countBytes()) / 1024);
    case 'step':
      return yield* collector.step(amount);
    case 'stop':
    case 'restart':
      collector.isRunning = option === 'restart';
      return 0;
    case 'isrunning':
      return collector.isRunning;
    case 'setpause':
      collector.pause = amount;
      return pause;
    case 'setstepmul':
      collector.stepMultiplier = Math.max(amount, 40);
      return stepMultiplier;
    case 'incremental':
    case 'generational':
      collector.mode = option;
      return mode;
  }
}
