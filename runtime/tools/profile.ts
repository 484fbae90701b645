/** Samples of the stack mirror, as a tree of calls. Times are milliseconds, and texts are bytes. */
import type { Samples } from '../host.ts';
import { ACTIVITIES, FixedPlace, type Activity, type Place, type Position } from './places.ts';

export type ProfiledFunction = Omit<Position, 'line'>;

/** A function, as one chain of calls reached it. */
export interface CallNode {
  /** One object for all the nodes of a function. */
  readonly callee: ProfiledFunction;
  readonly parent: CallNode | null;
  readonly children: Map<ProfiledFunction, CallNode>;
  self: number;
  total: number;
  /** How many samples had this node on top, by line. */
  readonly lineSamples: Map<number, number>;
}

export interface ProfiledLine extends Position {
  /** With the built-ins that the line calls, but without the Lua functions, and without the JIT's work. */
  time: number;
}

export interface Profile {
  readonly root: CallNode;
  /** On the clock of `performance.now`. */
  readonly start: number;
  readonly samples: readonly { readonly node: CallNode; readonly at: number }[];
  readonly activities: Readonly<Record<Activity, { time: number; samples: number }>>;
  readonly lines: readonly ProfiledLine[];
}

/** A time in which V8 collected garbage. */
export interface Pause {
  readonly startTime: number;
  readonly duration: number;
}

/** What one distinct stack of places stands for. */
interface Stack {
  readonly node: CallNode;
  readonly activity: Activity;
  readonly line: number;
  readonly luaLine: ProfiledLine | undefined;
}

/** `pauses` are in order. */
export function buildProfile(
  samples: Samples,
  places: readonly Place[],
  pauses: readonly Pause[] = [],
): Profile {
  const tree = new CallTree();
  const stacks: Stack[] = [{ node: tree.root, activity: 'library', line: 0, luaLine: undefined }];
  for (let index = 1; index < samples.parents.length; index++)
    stacks.push(tree.extend(stacks[samples.parents[index]], places[samples.places[index]]));

  const activities = Object.fromEntries(
    ACTIVITIES.map((each) => [each, { time: 0, samples: 0 }]),
  ) as Profile['activities'];
  const taken: { node: CallNode; at: number }[] = [];
  let pause = 0;
  samples.times.forEach((at, index) => {
    while (pause < pauses.length && pauses[pause].startTime + pauses[pause].duration < at) pause++;
    const sampled = stacks[samples.stacks[index]];
    const isPaused =
      pause < pauses.length && pauses[pause].startTime <= at && sampled.activity !== 'collection';
    const { node, activity, line, luaLine } = isPaused
      ? tree.extend(sampled, places[FixedPlace.Collection])
      : sampled;
    const time = at - (index === 0 ? samples.start : samples.times[index - 1]);
    taken.push({ node, at });
    // No program was running.
    if (node === tree.root) return;
    node.self += time;
    node.lineSamples.set(line, (node.lineSamples.get(line) ?? 0) + 1);
    activities[activity].time += time;
    activities[activity].samples++;
    if (luaLine !== undefined) luaLine.time += time;
  });
  tree.sumTotals();
  const lines = [...tree.lines.values()]
    .filter(({ time }) => time > 0)
    .sort((left, right) => right.time - left.time);
  return { root: tree.root, start: samples.start, samples: taken, activities, lines };
}

/** The same samples without their callers. */
export function leavesOf(profile: Profile): Profile {
  const root: CallNode = { ...profile.root, children: new Map() };
  const leaves = new Map([[profile.root, root]]);
  const merge = ({ callee, self, lineSamples }: CallNode): CallNode => {
    const leaf = getOrAdd(root.children, callee, () => emptyNode(callee, root));
    leaf.total = leaf.self += self;
    for (const [line, count] of lineSamples)
      leaf.lineSamples.set(line, (leaf.lineSamples.get(line) ?? 0) + count);
    return leaf;
  };
  const samples = profile.samples.map(({ node, at }) => ({
    node: getOrAdd(leaves, node, () => merge(node)),
    at,
  }));
  return { ...profile, root, samples };
}

function emptyNode(callee: ProfiledFunction, parent: CallNode | null): CallNode {
  return { callee, parent, children: new Map(), self: 0, total: 0, lineSamples: new Map() };
}

class CallTree {
  /** Each comes after its parent. */
  private readonly nodes: CallNode[] = [];
  private readonly functions = new Map<string, ProfiledFunction>();
  readonly lines = new Map<string, ProfiledLine>();
  readonly root = this.newNode({ name: '(root)', source: '', firstLine: 0 }, null);

  extend(below: Stack, place: Place | undefined): Stack {
    let stack = below;
    for (const position of place?.positions ?? []) {
      const { name, source, firstLine, line } = position;
      const key = `${firstLine}:${name}:${source}`;
      const callee = getOrAdd(this.functions, key, () => ({ name, source, firstLine }));
      const parent = stack.node;
      const callerLine = place?.activity === 'compiler' ? undefined : stack.luaLine;
      stack = {
        node: getOrAdd(parent.children, callee, () => this.newNode(callee, parent)),
        activity: place?.activity ?? below.activity,
        line,
        luaLine:
          source === ''
            ? callerLine
            : getOrAdd(this.lines, `${line}:${key}`, () => ({ ...position, time: 0 })),
      };
    }
    return stack;
  }

  sumTotals(): void {
    for (const node of this.nodes.toReversed()) {
      node.total += node.self;
      if (node.parent !== null) node.parent.total += node.total;
    }
  }

  private newNode(callee: ProfiledFunction, parent: CallNode | null): CallNode {
    const node = emptyNode(callee, parent);
    this.nodes.push(node);
    return node;
  }
}

function getOrAdd<Key, Item>(map: Map<Key, Item>, key: Key, make: () => Item): Item {
  let item = map.get(key);
  if (item === undefined) map.set(key, (item = make()));
  return item;
}
