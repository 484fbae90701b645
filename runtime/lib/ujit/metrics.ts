/** `ujit.getmetrics`. Keys that would count nothing real here are left out. */
import type { NativeBody } from '../../values/functions.ts';
import { runTask, unwindAll, type Task } from '../../vm/tasks.ts';
import type { Vm } from '../../vm/vm.ts';

export function getMetrics(): NativeBody {
  let last = { live: 0, allocated: 0, failures: 0 };

  function* measure(vm: Vm): Task {
    yield* unwindAll(vm);
    const { bytes, tables, immutableTables, userdata } = vm.collector.takeCensus();
    vm.meter?.poll();
    const now = { live: bytes, allocated: vm.heap.allocated, failures: vm.jit?.failures ?? 0 };
    const allocated = now.allocated - last.allocated;
    const metrics = vm.heap.newTable();
    metrics.setField('tabnum', tables);
    metrics.setField('udatanum', userdata);
    metrics.setField('gc_total', bytes);
    metrics.setField('gc_sealed', immutableTables);
    metrics.setField('gc_allocated', allocated);
    metrics.setField('gc_freed', Math.max(last.live + allocated - bytes, 0));
    metrics.setField('jit_snap_restore', now.failures - last.failures);
    last = now;
    return metrics;
  }

  return (vm) => runTask(vm, measure(vm));
}
