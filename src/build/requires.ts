/** Finds the calls of `require` in a tree. */
import type { Call, Chunk, Expression, Span } from '../syntax/tree.ts';
import { walk } from '../syntax/visit.ts';

export interface RequireCall {
  /** Absent when the name is computed. */
  readonly name: string | undefined;
  readonly range: Span;
}

/** A local of that name counts too, because of the habit `local require = require`. */
function isName(expression: Expression | undefined, text: string): boolean {
  return expression?.kind === 'Name' && expression.text === text;
}

function requiredBy({ callee, arguments: [first, second] }: Call): Expression | undefined {
  if (isName(callee, 'require')) return first;
  return isName(callee, 'pcall') && isName(first, 'require') ? second : undefined;
}

/** `require(name)` and `pcall(require, name)`, in the order of the source. */
export function findRequires(chunk: Chunk): RequireCall[] {
  const calls: RequireCall[] = [];
  walk(chunk, (node) => {
    let argument = node.kind === 'Call' ? requiredBy(node) : undefined;
    while (argument?.kind === 'Parenthesized') argument = argument.inner;
    if (argument === undefined) return;
    calls.push({ name: argument.kind === 'String' ? argument.value : undefined, range: argument });
  });
  return calls.sort((left, right) => left.range.start - right.range.start);
}
