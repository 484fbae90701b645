/** Finds the comments that speak to the checker. */
import type { Source } from '../../syntax/source.ts';
import type { Chunk, Span } from '../../syntax/tree.ts';
import { pathTo } from '../../syntax/visit.ts';

export interface DirectiveComment extends Span {
  readonly tool: 'ravic' | 'luacheck' | '@diagnostic';
  /** What follows the colon. */
  readonly body: string;
  /** The lines that it is on, if there is code on them too. */
  readonly codeLine: Span | undefined;
}

const DIRECTIVE = /^-*\s*(?:(ravic|luacheck):|(@diagnostic)\b)/;

export function lineSpan(source: Source, offset: number): Span {
  const line = source.lineAt(offset);
  const start = source.lineStart(line);
  return { start, end: start + source.lineText(line).length };
}

export function directiveComments(source: Source, { comments }: Chunk): DirectiveComment[] {
  return comments.flatMap(({ start, end, text, codeBefore, codeAfter }) => {
    const directive = DIRECTIVE.exec(text);
    if (directive === null) return [];
    const lines = { start: lineSpan(source, start).start, end: lineSpan(source, end).end };
    const hasCode = codeBefore > lines.start || codeAfter < lines.end;
    const tool = (directive[1] ?? directive[2]) as DirectiveComment['tool'];
    return [
      { start, end, tool, body: text.slice(directive[0].length), codeLine: hasCode ? lines : undefined },
    ];
  });
}

/** The innermost function around an offset; nothing in the main chunk. */
export function functionAround(chunk: Chunk, offset: number): Span | undefined {
  return pathTo(chunk, offset).findLast(({ kind, end }) => kind === 'Function' && offset < end);
}
