/** How often each instruction has started. Compiled code counts only those that `countedInstructions` names. */
import { decode, isJump } from '../bytecode/opcodes.ts';
import type { Prototype } from '../bytecode/prototype.ts';
import { SystemError, type Directories } from '../host.ts';
import type { Routine } from '../vm/routine.ts';

export type Counters = Float64Array;

/** One counter for instructions that compiled code always runs together. */
export interface Tally {
  readonly page: Counters;
  readonly index: number;
  readonly instructions: { readonly counters: Counters; readonly pc: number }[];
}

const PAGE_SIZE = 1024;
const ABSOLUTE_PATH = /^(?:[A-Za-z]:)?[\\/]/;

export class ExecutionCounts {
  private readonly counters = new Map<Routine, Counters>();
  private readonly tallies: Tally[] = [];
  private readonly byId: (Counters | undefined)[] = [];
  /** Takes the counts of code that is in no file, which a program may load without end. */
  private discarded: Counters = new Float64Array(0);
  /** Of the chunks that were loaded by a relative path, from another working folder than the first. */
  private readonly paths = new WeakMap<Routine, string>();
  private readonly directories: Directories | undefined;
  private readonly firstFolder: string | undefined;

  constructor(directories?: Directories) {
    this.directories = directories;
    this.firstFolder = this.workingFolder();
  }

  noteLoad(chunk: Routine): void {
    const path = this.pathOf(chunk);
    if (!isInFile(chunk.prototype) || ABSOLUTE_PATH.test(path)) return;
    const folder = this.workingFolder();
    if (folder !== undefined && folder !== this.firstFolder) this.paths.set(chunk, `${folder}/${path}`);
  }

  pathOf(chunk: Routine): string {
    return this.paths.get(chunk) ?? chunk.prototype.source.slice(1);
  }

  of(routine: Routine): Counters {
    return this.byId[routine.id] ?? this.add(routine);
  }

  newTally(): Tally {
    const { tallies } = this;
    const index = tallies.length % PAGE_SIZE;
    const page = index === 0 ? new Float64Array(PAGE_SIZE) : tallies[tallies.length - 1].page;
    return tallies[tallies.push({ page, index, instructions: [] }) - 1];
  }

  /** The counts so far, for the routines of files that have run. */
  read(): ReadonlyMap<Routine, Counters> {
    for (const { page, index, instructions } of this.tallies) {
      for (const { counters, pc } of instructions) counters[pc] += page[index];
      page[index] = 0;
    }
    return this.counters;
  }

  private workingFolder(): string | undefined {
    try {
      return this.directories?.current();
    } catch (thrown) {
      // It has been removed.
      if (thrown instanceof SystemError) return undefined;
      throw thrown;
    }
  }

  private add(routine: Routine): Counters {
    const { prototype, id } = routine;
    const size = prototype.liveRegisters.length;
    if (!isInFile(prototype)) {
      return this.discarded.length >= size ? this.discarded : (this.discarded = new Float64Array(size * 2));
    }
    const counters = new Float64Array(size);
    this.counters.set(routine, counters);
    while (this.byId.length < id) this.byId.push(undefined);
    return (this.byId[id] = counters);
  }
}

export function isInFile({ source, lines }: Prototype): boolean {
  return source.startsWith('@') && lines.length > 0;
}

const found = new WeakMap<Prototype, Uint8Array>();

/** 1 for each jump, and for each instruction that starts a line or a block. */
export function countedInstructions(prototype: Prototype): Uint8Array {
  let marks = found.get(prototype);
  if (marks === undefined) {
    const { code, lines } = prototype;
    found.set(prototype, (marks = new Uint8Array(lines.length)));
    for (let pc = 0; pc < lines.length; pc++) {
      const { op, c } = decode(code, pc);
      if (lines[pc] !== lines[pc - 1]) marks[pc] = 1;
      if (isJump(op)) marks[pc] = marks[pc + 1] = marks[c] = 1;
    }
  }
  return marks;
}
