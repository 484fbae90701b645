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
/**
 * What a program drops after the error still counts as used until V8 collects, which it does by the time that
 * half of the rest is gone. So each error lends a part of the reserve, until memory is plentiful again.
 */
const RESERVE_KEPT_AFTER_ERROR = 0.4;
const LEAST_RESERVE_SHARE = 0.08;

/** When the host is next asked about memory. */
export class MemoryWatch {
  nextCheck = FIRST_ALLOWANCE;
  /** The most that was ever available. */
  capacity = 0;
  reserveShare = RESERVE_SHARE;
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
  if (available === Infinity) return available;
  if (available > memoryWatch.capacity * RESERVE_SHARE) memoryWatch.reserveShare = RESERVE_SHARE;
  return available - memoryWatch.capacity * memoryWatch.reserveShare;
}

function isOutOfMemory(vm: Vm): boolean {
  const { heap, memoryWatch } = vm;
  const spare = spareMemory(vm);
  // The estimates of allocation can be several times too low.
  memoryWatch.nextCheck = heap.allocated + Math.floor(Math.min(Math.max(spare / 4, 2 ** 24), MAX_ALLOWANCE));
  if (spare >= 0) return false;
  const availableShare = memoryWatch.reserveShare + spare / memoryWatch.capacity;
  memoryWatch.reserveShare = Math.max(availableShare * RESERVE_KEPT_AFTER_ERROR, LEAST_RESERVE_SHARE);
  return true;
}
