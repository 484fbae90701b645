import type { Source } from './source.ts';
import type { Chunk, Span } from './tree.ts';

interface Node extends Span {
  readonly kind: string;
}

interface Entry {
  readonly role: string;
  readonly node: Node;
  readonly depth: number;
}

/** Deeper nodes state their depth, so that the output for a long chain stays linear in its length. */
const MAX_INDENTED_DEPTH = 40;
const BOOKKEEPING = new Set([
  'kind',
  'start',
  'end',
  'id',
  'nameCount',
  'comments',
  'operatorStart',
  'thenStart',
]);

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

function quote(bytes: string): string {
  const escape = (byte: string): string =>
    byte === '"' || byte === '\\' ? `\\${byte}` : `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${bytes.replace(/[^ -~]|["\\]/g, escape)}"`;
}

function describeScalar(node: Node, field: string, value: unknown): string {
  if (field === 'isMethod') return value === true ? ' method' : '';
  return ` ${node.kind === 'String' ? quote(String(value)) : String(value)}`;
}

/** One node a line, in ASCII: its role in its parent, its kind, its own values and its line. */
export function printTree(chunk: Chunk, source: Source): string {
  const lines: string[] = [];
  const pending: Entry[] = [{ role: '', node: chunk, depth: 0 }];
  for (let entry = pending.pop(); entry !== undefined; entry = pending.pop()) {
    const { role, node, depth } = entry;
    const children: Entry[] = [];
    let scalars = '';
    for (const [field, value] of Object.entries(node) as [string, unknown][]) {
      if (value === undefined || BOOKKEEPING.has(field)) continue;
      const addChild = (child: Node, suffix: string): number =>
        children.push({ role: `${field}${suffix}: `, node: child, depth: depth + 1 });
      if (Array.isArray(value)) value.forEach((child: Node, index) => addChild(child, `[${index + 1}]`));
      else if (isNode(value)) addChild(value, '');
      else scalars += describeScalar(node, field, value);
    }
    const indent =
      '  '.repeat(Math.min(depth, MAX_INDENTED_DEPTH)) + (depth > MAX_INDENTED_DEPTH ? `(${depth}) ` : '');
    lines.push(`${indent}${role}${node.kind}${scalars}  @${source.lineAt(node.start)}\n`);
    for (const child of children.reverse()) pending.push(child);
  }
  return lines.join('');
}
