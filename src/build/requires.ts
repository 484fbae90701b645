/** Finds the calls of `require` in a tree. */
import type { Call, Chunk, Expression, Span } from '../syntax/tree.ts';

export interface RequireCall {
  /** Absent when the name is computed. */
  readonly name: string | undefined;
  readonly range: Span;
}

/** Every node, in no particular order. It does not recurse, since a chain such as `a.b.c` has no limit. */
export function* nodesIn(root: Span): Generator<Span & { readonly kind?: string }> {
  const pending: object[] = [root];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (!Array.isArray(next)) yield next as Span;
    for (const child of Object.values(next)) {
      if (typeof child === 'object' && child !== null) pending.push(child);
    }
  }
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
  for (const node of nodesIn(chunk)) {
    let argument = node.kind === 'Call' ? requiredBy(node as Call) : undefined;
    while (argument?.kind === 'Parenthesized') argument = argument.inner;
    if (argument === undefined) continue;
    calls.push({ name: argument.kind === 'String' ? argument.value : undefined, range: argument });
  }
  return calls.sort((left, right) => left.range.start - right.range.start);
}
