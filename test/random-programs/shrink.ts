import { endOfStatement, indent } from './outline.ts';

/**
 * Deletes statements, and the heads of blocks, for as long as the program keeps its fault. A line that ends
 * with `;` makes a loop or a recursion end, so it goes only with the whole of its block.
 */
export function shrink(text: string, keepsFault: (text: string) => boolean, timeLimitMs = 30_000): string {
  const deadline = Date.now() + timeLimitMs;
  let lines = text.trimEnd().split('\n');
  for (let before = Infinity; lines.length < before;) {
    before = lines.length;
    // Backwards, so that the uses of a variable go before its declaration.
    for (let first = lines.length - 1; first >= 0 && Date.now() < deadline; first--) {
      lines = reductions(lines, first).find((candidate) => keepsFault(`${candidate.join('\n')}\n`)) ?? lines;
    }
  }
  return indent(lines.join('\n'));
}

function reductions(lines: readonly string[], first: number): string[][] {
  const last = endOfStatement(lines, first);
  if (last === undefined || lines[first].endsWith(';')) return [];
  const replacedBy = (kept: string[]) => [...lines.slice(0, first), ...kept, ...lines.slice(last + 1)];
  const contents = lines.slice(first + 1, last);
  const canUnwrap = contents.length > 0 && !contents.some((line) => /^\s*else/.test(line));
  return canUnwrap ? [replacedBy([]), replacedBy(contents)] : [replacedBy([])];
}
