import type { Prototype } from '../bytecode/prototype.ts';
import type { Host } from '../host.ts';
import type { Cell, Native } from '../values/functions.ts';
import type { Table } from '../values/table.ts';
import { Thread } from '../values/thread.ts';
import { NO_VALUES, type LuaObject, type TypeName, type Value } from '../values/value.ts';
import { Assumption } from '../values/watch.ts';
import { MemoryWatch, claimMemory } from './attention.ts';
import { Collector } from './collector.ts';
import type { LuaError } from './errors.ts';
import type { Frame } from './frames.ts';
import { Heap } from './heap.ts';
import type { Meter } from './meter.ts';
import type { Observers } from './observers.ts';
import type { Run } from './runs.ts';
import { Request, type Continuation, type Suspended } from './suspension.ts';
import type { Jit } from './tiers.ts';

/** Source text to bytecode, or to the message of its first error. */
export type Compiler = (text: string, chunkName: string) => Prototype | string;

/** The state of one engine. */
export class Vm {
  readonly host: Host;
  readonly compiler: Compiler | null;
  jit: Jit | null = null;
  /** Set before any code runs. */
  meter: Meter | null = null;
  /** Changed by `setObservers`. */
  observers: Observers | null = null;
  /** Those that the program has started itself, and whose files are yet to be finished. */
  readonly runningTools = new Set<{ stop(vm: Vm): unknown }>();
  /** Gives the values that the host holds. */
  hostRoots: (() => Iterable<Value>) | null = null;

  readonly heap: Heap = new Heap((bytes) => claimMemory(this, bytes));
  readonly collector: Collector = new Collector(this);
  readonly memoryWatch = new MemoryWatch();
  readonly globals: Table = this.heap.newTable();
  readonly registry: Table = this.heap.newTable();
  /** `package.loaded` */
  readonly loaded: Table = this.heap.newTable();
  /** The metatables of the types whose values have none of their own. */
  readonly typeMetatables: Record<TypeName, Table | null> = {
    nil: null,
    boolean: null,
    number: null,
    string: null,
    table: null,
    function: null,
    userdata: null,
    thread: null,
  };
  /** None of `typeMetatables` is replaced. */
  readonly typeMetatablesStay = new Assumption("a type's metatable was replaced");
  /** All compiled code assumes that nothing changes how it is to be written, as a new observer does. */
  readonly codeStays = new Assumption('a tool started or stopped');
  /** No closure is given another cell. */
  readonly upvaluesStay = new Assumption('upvalues were joined');
  /** Cells of constant variables that compiled code has read; null for one that the debug library has set. */
  readonly constantCells = new WeakMap<Cell, Assumption | null>();
  /** The base library's `next`, which loops follow without calling it. */
  next: Native | null = null;
  /** The iterator that `ipairs` gives. */
  nextElement: Native | null = null;

  readonly mainThread: Thread = new Thread(undefined);
  thread: Thread = this.mainThread;
  /** The innermost run that is not waiting. */
  run: Run | null = null;
  routineCount = 0;
  /** Runs within host functions. The collector cannot see the compiled frames below those. */
  nestedRuns = 0;
  /** The outermost threads of the runs that have had to wait. */
  readonly roots = new Set<Thread>();
  /** Estimated bytes of JavaScript stack in use, for a built-in to pass on to the calls that it makes. */
  depth = 0;
  /** How many results the last call gave. */
  resultCount = 0;
  /** Those results; the first is only in the call's outcome. */
  readonly results: Value[] = [undefined, undefined, undefined, undefined];
  /** Compiled code on the JavaScript stack may rest on a revoked assumption, and must not be returned to. */
  hasStaleCode = false;
  /** How often that has ended. */
  staleUnwindings = 0;
  /** The running thread has a hook, and is not inside it. */
  isHooked = false;

  // The suspension in progress.
  request: Request = Request.Continue;
  innermost: Frame | null = null;
  outermost: Frame | null = null;
  error: LuaError | null = null;
  /** Values that pass between coroutines. */
  transfer: Value[] = NO_VALUES;
  /** Left by a built-in that suspends, for its frame. */
  continuation: Continuation | null = null;

  private readonly addresses = new WeakMap<LuaObject | Cell, number>();
  private addressCount = 0;

  constructor(host: Host, compiler: Compiler | null) {
    this.host = host;
    this.compiler = compiler;
    this.mainThread.status = 'running';
    this.globals.watch();
    this.registry.setNumeric(1, this.mainThread);
    this.registry.setNumeric(2, this.globals);
    this.registry.setField('_LOADED', this.loaded);
  }

  suspend(request: Request): Suspended {
    this.request = request;
    this.innermost = this.outermost = null;
    return null;
  }

  raise(error: LuaError): Suspended {
    this.error = error;
    return this.suspend(Request.Error);
  }

  /** Adds the frame of the next caller out to the suspension. */
  link(frame: Frame): Suspended {
    if (this.outermost === null) this.innermost = frame;
    else this.outermost.parent = frame;
    this.outermost = frame;
    return null;
  }

  stopTools(): void {
    for (const tool of this.runningTools) tool.stop(this);
  }

  /** What `tostring` shows for an object: unique, and the same in every run. */
  addressOf(object: LuaObject | Cell): string {
    let address = this.addresses.get(object);
    if (address === undefined) this.addresses.set(object, (address = ++this.addressCount));
    return `0x${(address * 16).toString(16).padStart(8, '0')}`;
  }
}
