import type { Call, Chunk, FunctionBody } from '../../syntax/tree.ts';
import { childrenOf, type Node } from '../../syntax/visit.ts';

export type Owner = Chunk | FunctionBody;

function isAssert(node: Node): node is Call {
  return node.kind === 'Call' && node.callee.kind === 'Name' && node.callee.text === 'assert';
}

/**
 * The calls of anything named `assert`, by the function that they are directly in. One in the arguments of
 * another is left out, so that a running function has at most one under way. Chains may be of any length, so
 * this does not recurse.
 */
export function findAsserts(chunk: Chunk, isWanted: (call: Call) => boolean): Map<Owner, Call[]> {
  const found = new Map<Owner, Call[]>();
  // A tail call has no frame for its error to name, so the error would change.
  const tailCalls = new Set<Node>();
  const pending: [node: Node, owner: Owner | undefined][] = [[chunk, chunk]];
  for (let next; (next = pending.pop()) !== undefined;) {
    const [node, outerOwner] = next;
    if (node.kind === 'Return' && node.values.length === 1) tailCalls.add(node.values[0]);
    let owner = node.kind === 'Function' ? node : outerOwner;
    if (owner !== undefined && isAssert(node) && !tailCalls.has(node) && isWanted(node)) {
      if (!found.has(owner)) found.set(owner, []);
      found.get(owner)?.push(node);
      owner = undefined;
    }
    for (const child of childrenOf(node)) pending.push([child, owner]);
  }
  return found;
}
