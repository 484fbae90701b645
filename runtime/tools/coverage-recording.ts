/** A stretch of a run's coverage. Several may be open on the engine's one set of counters. */
import { setObservers } from '../vm/observers.ts';
import type { Routine } from '../vm/routine.ts';
import type { Vm } from '../vm/vm.ts';
import { coverageOf, type Coverage } from './coverage.ts';
import { ExecutionCounts, type Counters } from './execution-counts.ts';

export class CoverageRecording {
  private readonly vm: Vm;
  private readonly counts: ExecutionCounts;
  private readonly isOutermost: boolean;
  /** The counts at each pause, less those at each start. */
  private readonly sums = new Map<Routine, Counters>();
  private isPaused = true;

  constructor(vm: Vm) {
    const present = vm.observers?.counts ?? null;
    this.vm = vm;
    this.isOutermost = present === null;
    this.counts = present ?? new ExecutionCounts(vm.host.directories);
    if (this.isOutermost) setObservers(vm, { counts: this.counts });
    this.setPaused(false);
  }

  setPaused(isPaused: boolean): void {
    if (isPaused === this.isPaused) return;
    this.isPaused = isPaused;
    for (const [routine, counters] of this.counts.read()) {
      const sums = this.sums.get(routine) ?? new Float64Array(counters.length);
      counters.forEach((count, pc) => (sums[pc] += isPaused ? count : -count));
      this.sums.set(routine, sums);
    }
  }

  stop(): Coverage {
    this.setPaused(true);
    if (this.isOutermost) setObservers(this.vm, { counts: null });
    return coverageOf(this.sums, this.counts);
  }
}
