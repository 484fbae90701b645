import type { Call } from '../../syntax/tree.ts';
import type { ParsedFile } from '../finding.ts';

/** The module that `require "name"` loads. A local `require` is nearly always a copy of the global. */
export function requiredName({ callee, arguments: [first] }: Call): string | undefined {
  return callee.kind === 'Name' && callee.text === 'require' && first?.kind === 'String'
    ? first.value
    : undefined;
}

/** Every name for which `infer` may ask `Modules`, each once. */
export function requiredNames(file: ParsedFile): string[] {
  const names = new Set<string>();
  const pending: object[] = [file.chunk.body];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const node = next as Record<string, unknown>;
    const name = node.kind === 'Call' ? requiredName(next as Call) : undefined;
    if (name !== undefined) names.add(name);
    if (Array.isArray(next)) {
      for (const child of next as object[]) pending.push(child);
    } else if (node.kind !== 'Name') {
      for (const key in node) {
        const child = node[key];
        if (typeof child === 'object' && child !== null) pending.push(child);
      }
    }
  }
  return [...names].sort();
}
