/** What happens when running code finds that the heap's credit has ended. */
import { memoryError } from './errors.ts';
import { Role } from './frames.ts';
import { Request } from './suspension.ts';
import { taskFrame } from './tasks.ts';
import type { Vm } from './vm.ts';

/** Allocation before the host is first asked about memory, which spares short programs the question. */
const FIRST_ALLOWANCE = 64 * 2 ** 20;
/** Attention costs compiled code its V8 optimisation once, so it is rare. The credit stays a small integer. */
const MAX_ALLOWANCE = 2 ** 29;
/** What V8 needs in hand to grow a large table or to collect, and a program to recover from the error. */
const RESERVE_SHARE = 0.3;

/** When the host is next asked about memory. */
export class MemoryWatch {
  nextCheck = FIRST_ALLOWANCE;
  /** The most that was ever available. */
  capacity = 0;
}

/** True if the running code must be suspended; it then starts its current instruction afresh. */
export function attend(vm: Vm): boolean {
  const { heap, collector, memoryWatch } = vm;
  if (heap.allocated >= memoryWatch.nextCheck && isOutOfMemory(vm)) return vm.raise(memoryError()) === null;
  const untilCollection = collector.bytesUntilDue();
  if (untilCollection < 0) {
    vm.suspend(Request.Continue);
    vm.link(taskFrame(Role.Collector, collector.collect()));
    return true;
  }
  heap.grant(vm.isHooked ? -1 : Math.min(untilCollection, memoryWatch.nextCheck - heap.allocated));
  return false;
}

/** Bytes that the program may still take. */
export function spareMemory({ host, memoryWatch }: Vm): number {
  const available = host.availableMemory?.() ?? Infinity;
  memoryWatch.capacity = Math.max(memoryWatch.capacity, available);
  return available === Infinity ? available : available - memoryWatch.capacity * RESERVE_SHARE;
}

function isOutOfMemory(vm: Vm): boolean {
  const { heap, memoryWatch } = vm;
  const spare = spareMemory(vm);
  // The estimates of allocation can be several times too low.
  memoryWatch.nextCheck = heap.allocated + Math.floor(Math.min(Math.max(spare / 4, 2 ** 24), MAX_ALLOWANCE));
  return spare < 0;
}
