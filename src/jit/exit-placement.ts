/** Moves exits from where they are taken to the end of an enclosing block, for two needs of V8's. */
import type { Emitter } from './emitter.ts';

const EXIT = /return exit\((\d+), ([^)]*)\);/g;
/** Each is one more level of nesting. */
const MAX_BLOCKS = 100;
const MAX_LOOP_EXITS = 48;
/** Characters of source that come near the 60 KB of bytecode from which V8 no longer optimises a function. */
const LARGE_FUNCTION = 50_000;

/**
 * Replaces the exits of an innermost loop by jumps out of it, and gives them. V8 hoists invariant loads and
 * tests by peeling off the first iteration, which it refuses to do if the loop holds a call that has never run.
 */
export function takeLoopExits(emitter: Emitter, firstLine: number): string[] {
  // Afterwards the lines no longer show what the exits read.
  emitter.releaseVariables();
  emitter.dropUnread();
  const { lines } = emitter;
  const exits: string[] = [];
  const body = lines
    .slice(firstLine)
    .map((line) => line.replace(EXIT, (exit) => `break X${exits.push(exit) - 1};`));
  if (exits.length > MAX_LOOP_EXITS) return [];
  body.forEach((line, index) => (lines[firstLine + index] = line));
  return exits;
}

/** In a large function, the exits that pass the same variables share one call. Their lists are most of its size. */
export function shareExits(body: string): string {
  if (body.length < LARGE_FUNCTION) return body;
  const savings = new Map<string, number>();
  for (const [, , operands] of body.matchAll(EXIT)) {
    savings.set(operands, savings.has(operands) ? (savings.get(operands) ?? 0) + operands.length : 0);
  }
  const shared = [...savings]
    .filter(([, saved]) => saved > 0)
    .sort(([, left], [, right]) => right - left)
    .slice(0, MAX_BLOCKS)
    .map(([operands]) => operands);
  const jumping = body.replace(EXIT, (exit, index: string, operands: string) =>
    shared.includes(operands) ? `{ taken = ${index}; break S${shared.indexOf(operands)}; }` : exit,
  );
  const enclosed = shared.reduce(
    (inner, operands, block) => `S${block}: {\n${inner}\n}\nreturn exit(taken, ${operands});`,
    jumping,
  );
  return `var taken;\n${enclosed}`;
}
