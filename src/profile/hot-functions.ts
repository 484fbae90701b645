/** The tree of calls, summed by function. */
import type { CallNode, ProfiledFunction } from '../../runtime/tools/profile.ts';

export interface FunctionTime {
  readonly callee: ProfiledFunction;
  self: number;
  /** While it was on the stack, however many times over. */
  total: number;
}

export interface Visit {
  readonly node: CallNode;
  /** The root's is 0. */
  readonly depth: number;
}

/** Each node comes before its subtree, and the heavier child first. */
export function* walkCalls(root: CallNode): Generator<Visit> {
  const waiting: Visit[] = [{ node: root, depth: 0 }];
  for (let visit = waiting.pop(); visit !== undefined; visit = waiting.pop()) {
    yield visit;
    const children = [...visit.node.children.values()].filter(({ total }) => total > 0);
    for (const node of children.sort((left, right) => right.total - left.total).reverse())
      waiting.push({ node, depth: visit.depth + 1 });
  }
}

/** By self time, then by total time. */
export function hotFunctions(root: CallNode): FunctionTime[] {
  const times = new Map<ProfiledFunction, FunctionTime>();
  const path: ProfiledFunction[] = [];
  const outermostDepths = new Map<ProfiledFunction, number>();
  for (const { node, depth } of walkCalls(root)) {
    if (node === root) continue;
    const { callee } = node;
    const time = times.get(callee) ?? { callee, self: 0, total: 0 };
    times.set(callee, time);
    time.self += node.self;
    const outermost = outermostDepths.get(callee) ?? depth;
    if (outermost >= depth || path[outermost] !== callee) {
      outermostDepths.set(callee, depth);
      time.total += node.total;
    }
    path[depth] = callee;
  }
  return [...times.values()].sort((left, right) => right.self - left.self || right.total - left.total);
}
