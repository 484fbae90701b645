/** Finds the writes to a local whose value no path reads. */
import { type FlowNode, Reach } from './control-flow.ts';
import type { Access, Local } from './locals.ts';

/** Traces back from each read. The declaration ends every trace, so the work is bounded by the scope. */
export function deadWrites(local: Local): Access[] {
  const accesses = local.accesses ?? [];
  const lastWrites = new Map<FlowNode, Access>();
  const pending: FlowNode[] = [];
  for (const access of accesses) {
    if (access.target !== undefined) {
      lastWrites.set(access.node, access);
      continue;
    }
    const write = lastWrites.get(access.node);
    if (write !== undefined) write.isLive = true;
    else if (pending.at(-1) !== access.node) pending.push(access.node);
  }
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (const predecessor of node.predecessors) {
      if (predecessor.visitor === local) continue;
      predecessor.visitor = local;
      const write = lastWrites.get(predecessor);
      if (write === undefined) pending.push(predecessor);
      else write.isLive = true;
    }
  }
  // A closure may read at any later time, so only the first value can be shown to be lost.
  const judged = local.isCaptured ? accesses.slice(0, 1) : accesses;
  return judged.filter(
    ({ target, isLive, node }) => target !== undefined && !isLive && node.reach !== Reach.Never,
  );
}
