/** Starts the profilers. Each gives the function that stops it. */
import type { Sampler } from '../host.ts';
import { setObservers } from '../vm/observers.ts';
import type { Vm } from '../vm/vm.ts';
import { AllocationLedger, type Allocation } from './allocation-ledger.ts';
import { placesOf } from './places.ts';
import { buildProfile, type Pause, type Profile } from './profile.ts';
import { StackMirror } from './stack-mirror.ts';

/** V8 reports its pauses later, so stopping gives a way to build the profile once those are known. */
export function startSampling(
  vm: Vm,
  sampler: Sampler,
  intervalMs: number,
): () => (pauses?: readonly Pause[]) => Profile {
  const mirror = new StackMirror(placesOf(vm));
  const stop = sampler(mirror.cells, intervalMs);
  setObservers(vm, { mirror });
  return () => {
    const samples = stop();
    setObservers(vm, { mirror: null });
    return (pauses) => buildProfile(samples, mirror.places.all, pauses);
  };
}

export function startLedger(vm: Vm, durationMs = Infinity): () => Allocation[] {
  const ledger = new AllocationLedger(vm.heap, placesOf(vm), durationMs);
  setObservers(vm, { ledger });
  return () => {
    setObservers(vm, { ledger: null });
    return ledger.allocations();
  };
}
