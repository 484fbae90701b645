/** Finds the loops of a function, as ranges of instructions that nest. */
import { decode, INSTRUCTIONS, isBackJump, isJump, Op } from '../../runtime/bytecode/opcodes.ts';
import type { Prototype } from '../../runtime/bytecode/prototype.ts';

export interface Loop {
  /** The target of its jumps back. */
  readonly start: number;
  /** The first instruction after it. */
  end: number;
  /** Where a `goto` from before the loop enters it halfway. A loop with any such place is tangled. */
  readonly entries: number[];
  /** The registers from this one on belong to a single iteration. */
  readonly firstInner: number;
  readonly written: Set<number>;
}

const found = new WeakMap<Prototype, ReadonlyMap<number, Loop>>();

/** By their first instruction, outermost first. */
export function findLoops(prototype: Prototype): ReadonlyMap<number, Loop> {
  let loops = found.get(prototype);
  if (loops === undefined) {
    const ranges = nestedRanges(prototype);
    for (const loop of ranges) noteWrites(prototype, loop);
    if (ranges.length > 0) noteEntries(prototype, ranges);
    found.set(prototype, (loops = new Map(ranges.map((loop) => [loop.start, loop]))));
  }
  return loops;
}

export function contains({ start, end }: Loop, pc: number): boolean {
  return start <= pc && pc < end;
}

export function isWrittenIn(loop: Loop, register: number): boolean {
  return register >= loop.firstInner || loop.written.has(register);
}

/** A method lookup counts the two registers that it is about to fill. */
function liveAtHeader({ code, liveRegisters }: Prototype, start: number): number {
  const { op, a, b } = decode(code, start);
  return op === Op.Self ? Math.max(a, b + 1) : liveRegisters[start];
}

function nestedRanges(prototype: Prototype): Loop[] {
  const { code, liveRegisters } = prototype;
  const ends = new Map<number, number>();
  for (let pc = 0; pc < liveRegisters.length; pc++) {
    const { op, c } = decode(code, pc);
    if (isBackJump(op)) ends.set(c, pc + 1);
  }
  const loops: Loop[] = [...ends]
    .sort(([left], [right]) => left - right)
    .map(([start, end]) => ({
      start,
      end,
      entries: [],
      firstInner: liveAtHeader(prototype, start),
      written: new Set(),
    }));
  // Of two loops that overlap, the first takes in all of the second.
  loops.forEach((loop, index) => {
    for (let next = index + 1; next < loops.length && loops[next].start < loop.end; next++) {
      loop.end = Math.max(loop.end, loops[next].end);
    }
  });
  return loops;
}

function noteWrites({ code }: Prototype, { start, end, written }: Loop): void {
  for (let pc = start; pc < end; pc++) {
    const { op, a, b } = decode(code, pc);
    if (INSTRUCTIONS[op][1][0] === 'w') written.add(a);
    if (op === Op.LoadNil) for (let index = 1; index < b; index++) written.add(a + index);
    if (op === Op.ForLoop) written.add(a + 3);
    if (op === Op.IteratorNext) written.add(a + 2).add(a + 3);
  }
}

function noteEntries({ code, liveRegisters }: Prototype, loops: readonly Loop[]): void {
  for (let pc = 0; pc < liveRegisters.length; pc++) {
    const { op, c } = decode(code, pc);
    if (!isJump(op) || isBackJump(op)) continue;
    for (const { start, end, entries } of loops) {
      if (pc < start && start < c && c < end && !entries.includes(c)) entries.push(c);
    }
  }
}
