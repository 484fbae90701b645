/** Counts of instructions, as the lines, branches and functions of files. It is plain data, and can be merged. */
import { decode, isBackJump, isJump, Op } from '../bytecode/opcodes.ts';
import type { Prototype } from '../bytecode/prototype.ts';
import { ownLines, reachableInstructions } from '../bytecode/source-lines.ts';
import { namesOfChildren } from '../vm/function-names.ts';
import type { Routine } from '../vm/routine.ts';
import { countedInstructions, type Counters, type ExecutionCounts } from './execution-counts.ts';

export interface FunctionCoverage {
  readonly name: string;
  readonly line: number;
  calls: number;
}

/** One test of an `if`, `while`, `until`, `and` or `or`. Each of its two ways on is a branch. */
export interface DecisionCoverage {
  readonly line: number;
  /** How often it went on to the next instruction, and how often it jumped. */
  readonly ways: [number, number];
}

/** Functions and decisions are keyed by their line and their place on it. */
export interface FileCoverage {
  readonly lines: Map<number, number>;
  readonly functions: Map<string, FunctionCoverage>;
  readonly decisions: Map<string, DecisionCoverage>;
}

/** By the path in the chunk's name, as bytes. */
export type Coverage = Map<string, FileCoverage>;

export function coverageOf(counted: ReadonlyMap<Routine, Counters>, source: ExecutionCounts): Coverage {
  // One chunk may be loaded several times, and each load has routines of its own.
  const loads = new Map<Routine, Map<Prototype, Counters>>();
  for (const [routine, counters] of counted) {
    let root = routine;
    while (root.parent !== null) root = root.parent;
    loads.set(root, (loads.get(root) ?? new Map<Prototype, Counters>()).set(routine.prototype, counters));
  }
  const coverage: Coverage = new Map();
  for (const [chunk, counts] of loads)
    mergeCoverage(coverage, source.pathOf(chunk), chunkCoverage(chunk.prototype, counts));
  return coverage;
}

/** Without counts, it is that of a file which was never loaded. */
export function chunkCoverage(
  chunk: Prototype,
  counts: ReadonlyMap<Prototype, Counters> = new Map(),
): FileCoverage {
  const lines = new Map<number, number>();
  const functions = new Keyed<FunctionCoverage>();
  const decisions = new Keyed<DecisionCoverage>();
  const visit = (prototype: Prototype): void => {
    const counters = counts.get(prototype) ?? new Float64Array(prototype.lines.length);
    addLines(lines, prototype, counters);
    addDecisions(decisions, prototype, counters);
    prototype.children.forEach((child, index) => {
      const [name, line] = [namesOfChildren(prototype)[index], child.firstLine];
      functions.add({ name, line, calls: callsOf(child, counts.get(child)) });
      visit(child);
    });
  };
  visit(chunk);
  return { lines, functions: functions.items, decisions: decisions.items };
}

export function mergeCoverage(coverage: Coverage, path: string, addition: FileCoverage): void {
  const file = coverage.get(path);
  if (file === undefined) return void coverage.set(path, addition);
  for (const [line, count] of addition.lines) file.lines.set(line, (file.lines.get(line) ?? 0) + count);
  for (const [key, added] of addition.functions)
    file.functions.set(key, { ...added, calls: added.calls + (file.functions.get(key)?.calls ?? 0) });
  for (const [key, { line, ways }] of addition.decisions) {
    const [onward, jumped] = file.decisions.get(key)?.ways ?? [0, 0];
    file.decisions.set(key, { line, ways: [ways[0] + onward, ways[1] + jumped] });
  }
}

/** Counts the items on each line, to give each its key. */
class Keyed<Item extends { line: number }> {
  readonly items = new Map<string, Item>();
  private readonly counts = new Map<number, number>();

  add(item: Item): void {
    const place = this.counts.get(item.line) ?? 0;
    this.counts.set(item.line, place + 1);
    this.items.set(`${item.line}:${place}`, item);
  }
}

/** A line has run as often as its busiest piece of code has started. */
function addLines(lines: Map<number, number>, prototype: Prototype, counters: Counters): void {
  const counted = countedInstructions(prototype);
  let count = 0;
  ownLines(prototype).forEach((line, pc) => {
    if (counted[pc] === 1) count = counters[pc];
    if (line !== 0) lines.set(line, Math.max(lines.get(line) ?? 0, count));
  });
}

/** A loop may start at the first instruction. */
function callsOf({ code, lines }: Prototype, counters: Counters | undefined): number {
  if (counters === undefined) return 0;
  let calls = counters[0];
  for (let pc = 0; pc < lines.length; pc++) {
    const { op, c } = decode(code, pc);
    if (op === Op.Loop && c === 0) calls -= counters[pc];
  }
  return Math.max(calls, 0);
}

/**
 * Only instructions are counted, which is cheaper than counting the ways between them. A test went on as
 * often as the next instruction started, less the jumps to that; and those are earlier tests or sure jumps.
 */
function addDecisions(decisions: Keyed<DecisionCoverage>, prototype: Prototype, counters: Counters): void {
  const { code, lines } = prototype;
  const reachable = reachableInstructions(prototype);
  const jumpsTo = new Float64Array(lines.length);
  for (let pc = 0; pc < lines.length; pc++) {
    const { op, c } = decode(code, pc);
    if (op === Op.Jump || (isBackJump(op) && op !== Op.ForLoop)) jumpsTo[c] += counters[pc];
  }
  for (let pc = 0; pc < lines.length; pc++) {
    const { op, c } = decode(code, pc);
    if (!isJump(op) || op === Op.Jump || op >= Op.Loop || reachable[pc] === 0) continue;
    // Nothing tells the ways round an empty block apart.
    if (c === pc + 1) {
      jumpsTo[c] += counters[pc];
      continue;
    }
    const onward = Math.min(Math.max(counters[pc + 1] - jumpsTo[pc + 1], 0), counters[pc]);
    // A comparison that raises an error goes neither way.
    const jumped = Math.min(counters[pc] - onward, counters[c]);
    jumpsTo[c] += jumped;
    if (!isComparisonValue(prototype, pc)) decisions.add({ line: lines[pc], ways: [onward, jumped] });
  }
}

/** `x = a < b` is compiled to a jump over `false` to `true`, but is no decision in the source. */
function isComparisonValue({ code, constants }: Prototype, pc: number): boolean {
  const loads = (at: number, value: boolean): boolean => {
    const { op, b } = decode(code, at);
    return op === Op.Move && b < 0 && constants[~b] === value;
  };
  const { op, c } = decode(code, pc);
  const skip = decode(code, pc + 2);
  return (
    op >= Op.JumpIfEqual &&
    c === pc + 3 &&
    loads(pc + 1, false) &&
    skip.op === Op.Jump &&
    skip.c === pc + 4 &&
    loads(c, true)
  );
}
