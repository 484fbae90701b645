/** A profile as the `Profiler.Profile` of Chrome's DevTools protocol, which is what a `.cpuprofile` holds. */
import { shortSource } from '../bytecode/prototype.ts';
import { decodeText } from '../values/bytes.ts';
import { COLLECTION_NAME } from './places.ts';
import type { CallNode, Profile } from './profile.ts';

/** Unicode text. `urlOf` gets the path of a file. */
export function cpuProfileText(
  { root, start, samples }: Profile,
  urlOf = (path: string): string => path,
): string {
  const ids = new Map<CallNode, number>([[root, 1]]);
  for (const node of ids.keys()) for (const child of node.children.values()) ids.set(child, ids.size + 1);
  const scriptIds = new Map([['', 0]]);
  const nodes = [...ids].map(([{ callee, children, lineSamples }, id]) => {
    const { name, source, firstLine } = callee;
    if (!scriptIds.has(source)) scriptIds.set(source, scriptIds.size);
    const isLua = source !== '';
    return {
      id,
      callFrame: {
        // The tools know V8's collector by this name.
        functionName: name === COLLECTION_NAME ? '(garbage collector)' : decodeText(name),
        scriptId: String(scriptIds.get(source)),
        url: source.startsWith('@')
          ? urlOf(decodeText(source.slice(1)))
          : isLua
            ? decodeText(shortSource(source))
            : '',
        lineNumber: isLua ? Math.max(firstLine - 1, 0) : -1,
        columnNumber: isLua ? 0 : -1,
      },
      hitCount: [...lineSamples.values()].reduce((sum, count) => sum + count, 0),
      children: [...children.values()].map((child) => ids.get(child)),
      positionTicks: isLua ? [...lineSamples].map(([line, ticks]) => ({ line, ticks })) : undefined,
    };
  });
  const microseconds = [start, ...samples.map(({ at }) => at)].map((time) => Math.round(time * 1000));
  return JSON.stringify({
    nodes,
    startTime: microseconds[0],
    endTime: microseconds.at(-1),
    samples: samples.map(({ node }) => ids.get(node)),
    timeDeltas: samples.map((_, index) => microseconds[index + 1] - microseconds[index]),
  });
}
