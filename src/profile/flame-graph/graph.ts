/** The tree of calls as flat lists, so that neither `JSON.parse` nor the viewer has to recurse. */
import { COLLECTION_NAME, COMPILER_NAME } from '../../../runtime/tools/places.ts';
import type { CallNode, ProfiledFunction } from '../../../runtime/tools/profile.ts';
import { walkCalls } from '../hot-functions.ts';
import { placeText, shortText } from '../wording.ts';

export interface GraphFunction {
  readonly name: string;
  readonly place: string;
  readonly kind: 'lua' | 'library' | 'runtime' | 'other';
}

/** Each list but the first has an entry for each call. A call comes before its subtree. */
export interface Graph {
  readonly functions: GraphFunction[];
  /** Indices of `functions`. */
  readonly callees: number[];
  readonly depths: number[];
  /** In microseconds. */
  readonly selves: number[];
}

export function graphOf(root: CallNode): Graph {
  const all: GraphFunction = { name: 'all', place: '', kind: 'other' };
  const graph: Graph = { functions: [all], callees: [], depths: [], selves: [] };
  const indices = new Map([[root.callee, 0]]);
  for (const { node, depth } of walkCalls(root)) {
    const index = indices.get(node.callee) ?? graph.functions.push(describe(node.callee)) - 1;
    indices.set(node.callee, index);
    graph.callees.push(index);
    graph.depths.push(depth);
    graph.selves.push(Math.round(node.self * 1000));
  }
  return graph;
}

function describe(callee: ProfiledFunction): GraphFunction {
  const { name, source, firstLine } = callee;
  return { name: shortText(name), place: placeText(source, firstLine), kind: kindOf(callee) };
}

function kindOf({ name, source }: ProfiledFunction): GraphFunction['kind'] {
  if (source !== '') return 'lua';
  if (name === COLLECTION_NAME || name === COMPILER_NAME) return 'runtime';
  return name.startsWith('(') ? 'other' : 'library';
}
