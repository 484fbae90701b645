/** The part of a file's declarations that other files can reach. While that stays the same, no edit concerns them. */
import { CHUNK_KEY, type Declarations } from './declarations.ts';

/** Leaves out the tables and functions that only the file itself can name. */
export function visiblePartOf(declarations: Declarations): unknown {
  const { tables, functions, ...shared } = declarations;
  const reached = new Map<string, unknown>();
  const pending: unknown[] = [shared];
  const reach = (key: unknown): void => {
    if (typeof key !== 'string' || reached.has(key)) return;
    const declaration = tables.get(key) ?? functions.get(key);
    if (declaration === undefined) return;
    reached.set(key, declaration);
    pending.push(declaration);
  };
  reach(CHUNK_KEY);
  const seen = new Set<unknown>();
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null || seen.has(value)) continue;
    seen.add(value);
    // Tables and functions are named by anchors, and the tables of a class by their bare keys.
    if ('key' in value) reach(value.key);
    if ('tables' in value && Array.isArray(value.tables)) value.tables.forEach(reach);
    for (const part of value instanceof Map ? value.values() : Object.values(value)) pending.push(part);
  }
  return [shared, reached];
}
