/**
 * V8 frees memory. The collector adds what Lua can observe: it clears weak tables, runs finalizers and
 * measures the live size. It runs by itself only once a program has used one of these.
 */
import { FixedPlace } from '../tools/places.ts';
import type { Thread } from '../values/thread.ts';
import type { Userdata } from '../values/userdata.ts';
import { isFunction, NO_VALUES, type AnyTable, type Value } from '../values/value.ts';
import { LuaError } from './errors.ts';
import { frameAtLevel, type Frame } from './frames.ts';
import { refreshHookState } from './hooks.ts';
import { Marker } from './marker.ts';
import { Event, metamethodOf } from './metamethods.ts';
import { tryCall } from './protection.ts';
import { unwindAll, type Task } from './tasks.ts';
import type { Vm } from './vm.ts';

type Finalizable = AnyTable | Userdata;

/** Marking is pure overhead beside V8's own, so cycles are this much longer than the reference's. */
const PATIENCE = 4;
const MIN_CYCLE_BYTES = 2 ** 18;
/** What the runtime itself occupies, roughly. */
const BASE_BYTES = 8192;

export class Collector {
  isRunning = true;
  pause = 200;
  stepMultiplier = 200;
  /** Ravi lets a program choose; here the choice changes nothing. */
  mode: 'incremental' | 'generational' = 'incremental';
  /** The frame that the running finalizer has interrupted. */
  interrupted: Frame | null = null;
  private readonly vm: Vm;
  /** In the order that they were marked for finalization. */
  private readonly finalizable = new Set<Finalizable>();
  /** Unreachable, and waiting for their finalizers; the next is last. */
  private pending: Finalizable[] = [];
  private readonly recentThreads = new Set<Thread>();
  private isMeasuring = false;
  private isFinalizing = false;
  private markings = 0;
  private hasCollected = false;
  private liveBytes = BASE_BYTES;
  private allocatedAtLastCycle = 0;
  /** Kilobytes of `collectgarbage("step")` towards the next cycle. */
  private stepped = 0;

  constructor(vm: Vm) {
    this.vm = vm;
  }

  get isNeeded(): boolean {
    return this.isMeasuring || this.finalizable.size > 0 || this.vm.heap.hasSeenMode;
  }

  markForFinalization(object: Finalizable): void {
    if (!this.isNeeded) this.vm.heap.demandAttention();
    this.finalizable.add(object);
  }

  /** For a finalizer that has nothing left to do, such as that of a closed file. */
  cancelFinalization(object: Finalizable): void {
    this.finalizable.delete(object);
  }

  /** As in the reference, the captured locals of a coroutine outlive the first cycle after it ran. */
  noteRun(thread: Thread): void {
    if (this.isRunning || this.recentThreads.size < 1024) this.recentThreads.add(thread);
  }

  endFinalizer(): void {
    this.isFinalizing = false;
    this.interrupted = null;
  }

  bytesUntilDue(): number {
    if (!this.isRunning || this.isFinalizing || !this.isNeeded || this.vm.nestedRuns > 0) return Infinity;
    const growth = (Math.max(this.pause, 125) - 100) / 100;
    return (
      Math.floor(Math.max(this.liveBytes * growth * PATIENCE, MIN_CYCLE_BYTES)) - this.allocatedSinceCycle
    );
  }

  /** The size at the last cycle, plus all that was allocated since. */
  *countBytes(): Task<number> {
    if (!this.isMeasuring) {
      this.isMeasuring = true;
      this.vm.heap.demandAttention();
      if (this.isRunning && !this.hasCollected) yield* this.collect();
    }
    return this.liveBytes + this.allocatedSinceCycle;
  }

  /** True if the steps so far add up to a cycle, which has then run. */
  *step(kilobytes: number): Task<boolean> {
    this.stepped += Math.max(kilobytes, 0) || Math.max(1, this.liveBytes / 2 ** 16);
    if (this.stepped * 1024 * (Math.max(this.stepMultiplier, 100) / 100) < this.liveBytes) return false;
    yield* this.collect();
    return true;
  }

  *collect(): Task {
    const { vm } = this;
    yield* unwindAll(vm);
    const mirror = vm.observers?.mirror;
    const top = mirror?.push(FixedPlace.Collection) ?? 0;
    const marker = new Marker(vm, ++this.markings);
    this.hasCollected = true;
    marker.markRoots(this.pending);
    vm.meter?.noteMeasurement(marker.bytes);
    if (vm.nestedRuns > 0) return NO_VALUES;
    for (const thread of this.recentThreads) marker.markCapturedLocals(thread);
    this.recentThreads.clear();
    marker.clearWeakValues();
    const unreachable = [...this.finalizable].filter((object) => !marker.isMarked(object));
    for (const object of unreachable) this.finalizable.delete(object);
    this.liveBytes = BASE_BYTES + marker.bytes;
    marker.markAll(unreachable);
    marker.clearWeakKeys();
    marker.clearWeakValues();
    this.pending = [...unreachable, ...this.pending];
    this.allocatedAtLastCycle = vm.heap.allocated;
    this.stepped = 0;
    vm.heap.demandAttention();
    mirror?.popTo(top);

    while (this.pending.length > 0 && !this.isFinalizing) {
      const failure = yield* this.finalizeNext();
      if (failure !== undefined) throw new LuaError(`error in __gc metamethod (${failure})`);
    }
    return NO_VALUES;
  }

  /**
   * Counts what is alive, and changes nothing that a program can see. Stamps recur, so it must also reach what
   * only a weak table or a finalizer still has. All frames must be on the heap.
   */
  takeCensus(): Marker {
    const marker = new Marker(this.vm, ++this.markings, false);
    marker.markRoots([...this.pending, ...this.finalizable]);
    return marker;
  }

  /** Errors are ignored, and so are the objects that these finalizers mark. */
  *finalizeAll(): Task {
    this.isRunning = false;
    this.pending = [...this.finalizable, ...this.pending];
    while (this.pending.length > 0) yield* this.finalizeNext();
    this.vm.stopTools();
    return NO_VALUES;
  }

  private get allocatedSinceCycle(): number {
    return this.vm.heap.allocated - this.allocatedAtLastCycle;
  }

  /** Gives the message of its error, if it fails. Hooks are off meanwhile. */
  private *finalizeNext(): Task<string | undefined> {
    const { vm } = this;
    const object = this.pending.pop();
    const finalizer = metamethodOf(vm, object, Event.Finalize);
    if (!isFunction(finalizer)) return undefined;
    const { thread } = vm;
    const wasInHook = thread.isInHook;
    this.isFinalizing = thread.isInHook = true;
    this.interrupted = frameAtLevel(thread.top, 0);
    refreshHookState(vm);
    const [succeeded, error]: Value[] = yield* tryCall(vm, finalizer, [object]);
    this.endFinalizer();
    thread.isInHook = wasInHook;
    refreshHookState(vm);
    vm.heap.demandAttention();
    if (succeeded) return undefined;
    return typeof error === 'string' ? error : 'no message';
  }
}
