/** Limits on time and memory. An engine without them runs no code for them. */
import type { Vm } from './vm.ts';

export interface Limits {
  readonly timeMs?: number | undefined;
  readonly memoryBytes?: number | undefined;
}

/** Thrown through the JavaScript stack, so no `pcall`, `defer` block or message handler sees it. */
export class LimitExceeded {
  readonly limit: 'time' | 'memory';

  constructor(limit: 'time' | 'memory') {
    this.limit = limit;
  }
}

/**
 * A step is an iteration, a call, or about as much work in a built-in. Steps between looks at the clock double
 * while those come quickly, so that slow steps, such as comparing huge strings, cannot add up unseen.
 */
const LEAST_STEPS = 256;
const MOST_STEPS = 2 ** 17;
const QUICK_MILLISECONDS = 2;
/** A joined string takes its full size once it is read. Charging all of that would make appending slow. */
export const JOINED_TEXT_SHIFT = 3;
/** What a program may allocate over the limit in order to drop its data. */
const LEAST_ALLOWANCE = 2 ** 16;

export class Meter {
  steps = LEAST_STEPS;
  /** Lets a debugger look for messages while the program runs. It must not call Lua. */
  onPoll: (() => void) | null = null;
  private interval = LEAST_STEPS;
  private polledAt = 0;
  /** On the clock of `performance.now`. */
  private deadline = Infinity;
  /** Stays until the outermost run has ended, in case a host function catches it. */
  private exceeded: LimitExceeded | null = null;
  private nextMeasurement: number;
  private readonly vm: Vm;
  private readonly timeMs: number;
  private readonly memoryBytes: number;

  constructor(vm: Vm, { timeMs = Infinity, memoryBytes = Infinity }: Limits) {
    this.vm = vm;
    this.timeMs = timeMs;
    this.memoryBytes = this.nextMeasurement = memoryBytes;
  }

  /** An outermost run starts, or goes on after a wait. */
  start(millisecondsSpent: number): void {
    this.polledAt = performance.now();
    this.deadline = this.polledAt + this.timeMs - millisecondsSpent;
    this.exceeded = null;
    this.steps = this.interval = LEAST_STEPS;
  }

  spend(steps: number): void {
    if ((this.steps -= steps) < 0) this.poll();
  }

  poll(): void {
    const now = performance.now();
    if (this.exceeded !== null || now > this.deadline) this.stop(this.exceeded?.limit ?? 'time');
    this.onPoll?.();
    const isQuick = now - this.polledAt < QUICK_MILLISECONDS;
    this.steps = this.interval = isQuick
      ? Math.min(this.interval * 2, MOST_STEPS)
      : Math.max(this.interval >> 1, LEAST_STEPS);
    this.polledAt = now;
  }

  bytesUntilMeasurement(): number {
    return this.nextMeasurement - this.vm.heap.allocated;
  }

  /** The next measurement comes before the limit can be passed, but not so soon that measuring takes all the time. */
  noteMeasurement(liveBytes: number): void {
    const room = this.memoryBytes - liveBytes;
    const allowance = room < 0 ? LEAST_ALLOWANCE : Math.max(room, liveBytes / 8);
    this.nextMeasurement = this.vm.heap.allocated + Math.floor(allowance);
    if (room < 0) this.stop('memory');
    this.poll();
  }

  /** A single block is refused before it is made. */
  claim(bytes: number): void {
    if (bytes > this.memoryBytes) this.stop('memory');
  }

  private stop(limit: 'time' | 'memory'): never {
    this.steps = -1;
    throw (this.exceeded = new LimitExceeded(limit));
  }
}
