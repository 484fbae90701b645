interface Visit<Node> {
  readonly order: number;
  /** Where the node stands among those whose component is still open. */
  readonly depth: number;
  readonly successors: Iterator<Node>;
  earliest: number;
}

/**
 * The strongly connected components that a node reaches, each after all that it leads to. This is Tarjan's
 * algorithm on a stack of its own, since a chain of `require` can be deeper than JavaScript's.
 */
export function* componentsFrom<Node>(
  root: Node,
  successorsOf: (node: Node) => Iterable<Node>,
): Generator<Node[]> {
  const orders = new Map<Node, number>();
  const open: Node[] = [];
  const path: Visit<Node>[] = [];
  const enter = (node: Node): void => {
    const order = orders.size;
    orders.set(node, order);
    path.push({
      order,
      earliest: order,
      depth: open.length,
      successors: successorsOf(node)[Symbol.iterator](),
    });
    open.push(node);
  };

  enter(root);
  for (let visit = path.at(-1); visit !== undefined; visit = path.at(-1)) {
    const next = visit.successors.next();
    if (!next.done) {
      const order = orders.get(next.value);
      if (order === undefined) enter(next.value);
      else visit.earliest = Math.min(visit.earliest, order);
      continue;
    }
    path.pop();
    const caller = path.at(-1);
    if (caller !== undefined) caller.earliest = Math.min(caller.earliest, visit.earliest);
    if (visit.earliest < visit.order) continue;
    const component = open.splice(visit.depth);
    for (const node of component) orders.set(node, Infinity);
    yield component;
  }
}
