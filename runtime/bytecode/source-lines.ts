/** Which instructions stand for a line of the source, for coverage and breakpoints. */
import { decode, isJump, Op } from './opcodes.ts';
import type { Prototype } from './prototype.ts';

/** 1 for each instruction that some path leads to. The compiler leaves jumps and returns after a `return`. */
export function reachableInstructions({ code, liveRegisters }: Prototype): Uint8Array {
  const marks = new Uint8Array(liveRegisters.length);
  const pending = [0];
  for (let pc = pending.pop(); pc !== undefined; pc = pending.pop()) {
    if (marks[pc] !== 0) continue;
    marks[pc] = 1;
    const { op, c } = decode(code, pc);
    if (isJump(op)) pending.push(c);
    if (fallsThrough(op)) pending.push(pc + 1);
  }
  return marks;
}

function fallsThrough(op: Op): boolean {
  return op !== Op.Return && op !== Op.Jump && op !== Op.Loop && op !== Op.IteratorLoop;
}

/**
 * For each instruction, the line whose code it is, or 0. What ends a block has the line of the block's last
 * statement, though it runs when that is skipped; and a closure has the line of its `end`.
 */
export function ownLines(prototype: Prototype): number[] {
  const { code, lines, children } = prototype;
  const reachable = reachableInstructions(prototype);
  const ending = lines.length - 1 - closingCleanups(prototype);
  return lines.map((line, pc) => {
    const { op, b } = decode(code, pc);
    if (reachable[pc] === 0 || op === Op.NewCell) return 0;
    if (op === Op.Closure) return children[b].firstLine;
    if (pc >= ending) return 0;
    const previous = decode(code, pc - 1);
    // Only a tail call of a built-in comes back to its `Return`.
    if (previous.op === Op.TailCall) return 0;
    if (line !== lines[pc - 1]) return line;
    const followsClosure = previous.op === Op.Closure && children[previous.b].firstLine !== line;
    return followsClosure || endsBlock(op) ? 0 : line;
  });
}

function endsBlock(op: Op): boolean {
  return op === Op.Jump || op === Op.Loop || op === Op.IteratorLoop || op === Op.CleanUp;
}

/** How many instructions come before the `Return` that ends every function. */
function closingCleanups({ code, lines }: Prototype): number {
  let count = 0;
  while (count + 1 < lines.length && decode(code, lines.length - 2 - count).op === Op.CleanUp) count++;
  return count;
}
