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
/** Allocating takes time too, so under limits it leads to a look at the clock. */
const METERED_ALLOWANCE = 2 ** 23;
/** What V8 needs in hand to grow a large table or to collect, and a program to recover from the error. */
const RESERVE_SHARE = 0.3;
/**
 * What a program drops after the error still counts as used until V8 collects, which it may put off
 * until about half of the rest is gone. So each error lends a part of the reserve, until memory is plentiful again.
 */
const RESERVE_KEPT_AFTER_ERROR = 0.25;
const PLENTIFUL_SHARE = 0.6;
const LEAST_RESERVE_SHARE = 0.05;

/** When the host is next asked about memory. */
export class MemoryWatch {
  nextCheck = FIRST_ALLOWANCE;
  /** The most that was ever available. */
  capacity = 0;
  reserveShare = RESERVE_SHARE;
  /** Bytes above the reserve, when the host was last asked. */
  spare = Infinity;
}

/** True if the running code must be suspended; it then starts its current instruction afresh. */
export function attend(vm: Vm): boolean {
  const { heap, collector, memoryWatch } = vm;
  if (heap.allocated >= memoryWatch.nextCheck && isOutOfMemory(vm)) return vm.raise(memoryError()) === null;
  vm.meter?.poll();
  const untilCollection = Math.min(collector.bytesUntilDue(), vm.meter?.bytesUntilMeasurement() ?? Infinity);
  if (untilCollection < 0) {
    vm.suspend(Request.Continue);
    vm.link(taskFrame(Role.Collector, collector.collect()));
    return true;
  }
  const most = vm.meter === null ? MAX_ALLOWANCE : METERED_ALLOWANCE;
  const mustInterpret = vm.isHooked || vm.observers?.traps?.interpretsCalls === true;
  heap.grant(mustInterpret ? -1 : Math.min(untilCollection, memoryWatch.nextCheck - heap.allocated, most));
  return false;
}

/** Whether the program may take this many bytes more. If not, it is about to get the error. */
export function claimMemory({ heap, host, memoryWatch, meter }: Vm, bytes: number): boolean {
  heap.dropSamples();
  meter?.claim(bytes);
  const available = host.availableMemory?.() ?? Infinity;
  if (available === Infinity) return true;
  const capacity = (memoryWatch.capacity = Math.max(memoryWatch.capacity, available));
  const isPlentiful = available > capacity * PLENTIFUL_SHARE;
  if (isPlentiful) memoryWatch.reserveShare = RESERVE_SHARE;
  const fits = bytes <= available - capacity * memoryWatch.reserveShare;
  if (!fits && !isPlentiful) {
    memoryWatch.reserveShare = Math.max(
      (available / capacity) * RESERVE_KEPT_AFTER_ERROR,
      LEAST_RESERVE_SHARE,
    );
  }
  memoryWatch.spare = available - capacity * memoryWatch.reserveShare;
  return fits;
}

function isOutOfMemory(vm: Vm): boolean {
  const { heap, memoryWatch } = vm;
  const fits = claimMemory(vm, 0);
  // The estimates of allocation can be several times too low.
  const allowance = Math.min(Math.max(memoryWatch.spare / 4, 2 ** 24), MAX_ALLOWANCE);
  memoryWatch.nextCheck = heap.allocated + Math.floor(allowance);
  return !fits;
}
