/** From what the parsers and the engine give to the checker's one form of data. */
import type { Data } from '../../../check/settings/host.ts';
import { isHandle } from '../../../engine/index.ts';

/** No setting lies deeper. */
const MAX_DEPTH = 24;

function entriesOf(value: object): [unknown, unknown][] | undefined {
  if (isHandle(value)) return value.type === 'table' ? entriesOf(value.copy() as object) : undefined;
  if (value instanceof Map) return [...value];
  if (value instanceof Date || ArrayBuffer.isView(value)) return undefined;
  // This also serves for arrays, and for a Lua table with both a list and fields, which arrives as an object.
  return Object.entries(value).map(([key, member]) => [/^\d+$/.test(key) ? Number(key) : key, member]);
}

/** A table that occurs twice is converted once, since a few lines of Lua or YAML can share one a billion times. */
export function toData(root: unknown): Data {
  const converted = new Map<object, Data>();
  const convert = (value: unknown, depth: number): Data => {
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return null;
    if (converted.has(value)) return converted.get(value) ?? null;
    // Until it is done, a table that holds itself finds this.
    converted.set(value, null);
    const entries = entriesOf(value);
    if (entries === undefined) return null;
    const table = new Map<string | number, Data>();
    for (const [key, member] of entries) {
      const isKey = typeof key === 'string' || typeof key === 'number';
      if (isKey && member !== undefined) table.set(key, convert(member, depth + 1));
    }
    converted.set(value, table);
    return table;
  };
  return convert(root, 0);
}
