/** A profile as the `Profiler.Profile` of Chrome's DevTools protocol, which is what a `.cpuprofile` holds. */
import { shortSource } from '../bytecode/prototype.ts';
import { decodeText } from '../values/bytes.ts';
import type { CallNode, Profile } from './profile.ts';

/** Unicode text. `urlOf` gets the path of a file. */
export function cpuProfileText(
  { root, start, samples }: Profile,
  urlOf = (path: string): string => path,
): string {
  const ids = new Map<CallNode, number>([[root, 1]]);
  for (const node of ids.keys()) for (const child of node.children.values()) ids.set(child, ids.size + 1);
  const scriptIds = new Map([['', 0]]);
  // To the tools a sample lasts until the next, so each is dated from the one before, and an empty one ends the last.
  const sampled = [...samples.map(({ node }) => node), root];
  const microseconds = [start, ...samples.map(({ at }) => at)].map((time) => Math.round(time * 1000));
  const hitCounts = new Map<CallNode, number>();
  for (const node of sampled) hitCounts.set(node, (hitCounts.get(node) ?? 0) + 1);
  const nodes = [...ids].map(([node, id]) => {
    const { callee, children, lineSamples } = node;
    const { name, source, firstLine } = callee;
    if (!scriptIds.has(source)) scriptIds.set(source, scriptIds.size);
    const isLua = source !== '';
    return {
      id,
      callFrame: {
        // Not V8's name for a collection: speedscope would move that onto the stack of the sample before.
        functionName: decodeText(name),
        scriptId: String(scriptIds.get(source)),
        url: source.startsWith('@')
          ? urlOf(decodeText(source.slice(1)))
          : isLua
            ? decodeText(shortSource(source))
            : '',
        lineNumber: isLua ? Math.max(firstLine - 1, 0) : -1,
        columnNumber: isLua ? 0 : -1,
      },
      hitCount: hitCounts.get(node) ?? 0,
      children: [...children.values()].map((child) => ids.get(child)),
      positionTicks: isLua ? [...lineSamples].map(([line, ticks]) => ({ line, ticks })) : undefined,
    };
  });
  return JSON.stringify({
    nodes,
    startTime: microseconds[0],
    endTime: microseconds.at(-1),
    samples: sampled.map((node) => ids.get(node)),
    timeDeltas: microseconds.map((time, index) => time - (microseconds[index - 1] ?? time)),
  });
}
