/** Finds the comments that speak to the checker. The tree keeps no comments, so this scans the text. */
import type { Source } from '../../syntax/source.ts';
import type { Chunk, Span } from '../../syntax/tree.ts';

export interface DirectiveComment extends Span {
  readonly tool: 'ravic' | 'luacheck';
  /** What follows the colon. */
  readonly body: string;
  /** The lines that it is on, if there is code on them too. */
  readonly codeLine: Span | undefined;
}

const DIRECTIVE = /^\s*(ravic|luacheck):/;

export function lineSpan(source: Source, offset: number): Span {
  const line = source.lineAt(offset);
  const start = source.lineStart(line);
  return { start, end: start + source.lineText(line).length };
}

/** Where the first match at or after an offset starts, or else the end of the text. */
function searchFrom(text: string, pattern: RegExp, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.index ?? text.length;
}

function quotedStringEnd(text: string, start: number): number {
  const stop = /\\(?:z\s*|\r\n|\n\r|[^])|["'\r\n]/g;
  stop.lastIndex = start + 1;
  for (let match = stop.exec(text); match !== null; match = stop.exec(text)) {
    if ([text[start], '\r', '\n'].includes(match[0])) return stop.lastIndex;
  }
  return text.length;
}

export function directiveComments(source: Source): DirectiveComment[] {
  const { text } = source;
  if (!text.includes('ravic:') && !text.includes('luacheck:')) return [];
  const comments: DirectiveComment[] = [];
  const opening = /(?:--)?\[(=*)\[|--+|["']/g;
  for (let match = opening.exec(text); match !== null; match = opening.exec(text)) {
    const { 0: opener, 1: level, index: start } = match;
    if (opener === '"' || opener === "'") {
      opening.lastIndex = quotedStringEnd(text, start);
      continue;
    }
    const closer = level === undefined ? '' : `]${level}]`;
    const inside = opening.lastIndex;
    const found = closer === '' ? searchFrom(text, /[\r\n]/g, inside) : text.indexOf(closer, inside);
    if (found < 0) break;
    const end = (opening.lastIndex = found + closer.length);
    const content = text.slice(inside, found);
    const directive = opener.startsWith('--') ? DIRECTIVE.exec(content) : null;
    if (directive === null) continue;
    const lines = { start: lineSpan(source, start).start, end: lineSpan(source, end).end };
    const hasCode = /\S/.test(text.slice(lines.start, start) + text.slice(end, lines.end));
    const tool = directive[1] as DirectiveComment['tool'];
    comments.push({
      start,
      end,
      tool,
      body: content.slice(directive[0].length),
      codeLine: hasCode ? lines : undefined,
    });
  }
  return comments;
}

function isSpan(value: unknown): value is Span & { readonly kind?: string } {
  return typeof value === 'object' && value !== null && 'start' in value;
}

/** Of nodes in the order of the text, the last that starts by the offset. */
function nodeBefore(nodes: readonly Span[], offset: number): Span | undefined {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle].start <= offset) low = middle + 1;
    else high = middle;
  }
  return nodes[low - 1];
}

/** The innermost function around an offset; nothing in the main chunk. */
export function functionAround(chunk: Chunk, offset: number): Span | undefined {
  let innermost: Span | undefined;
  const pending: Span[] = [chunk.body];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (const value of Object.values(node) as unknown[]) {
      const child = Array.isArray(value) ? nodeBefore(value as Span[], offset) : value;
      if (!isSpan(child) || offset < child.start || offset >= child.end) continue;
      if (child.kind === 'Function') innermost = child;
      pending.push(child);
    }
  }
  return innermost;
}
