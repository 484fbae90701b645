/** Finds the annotation comments of a file, and the code that each belongs to. */
import type { Span } from '../../syntax/tree.ts';
import type { ParsedFile } from '../finding.ts';
import { detached, type Type } from '../inference/model.ts';
import { DocBlock } from './doc-block.ts';

const COMMENT = /--(?:\[(=*)\[|[^\r\n]*)/g;
const LINE_BREAK = /[ \t]*(?:\r\n?|\n)[ \t]*/y;
const DISABLE = /^\s*@diagnostic\s+(disable(?:-next-line|-line)?)\s*(?::(.*))?/;
/** The names under which LuaLS reports what inference reports. */
const TYPE_DIAGNOSTICS = /mismatch|nil|missing-|redundant-|undefined-field|cast-/;

export interface Comments {
  /** Classes and aliases. */
  readonly types: Map<string, Type>;
  /** By the offset of the code on the next line. */
  readonly leading: Map<number, DocBlock>;
  /** By the offset at which the code before them ends, without a comma. */
  readonly trailing: Map<number, DocBlock>;
  /** The ends of expressions that `--[[@as T]]` follows. */
  readonly assertions: Map<number, Type>;
  /** Where `---@cast` names each variable. */
  readonly casts: Map<string, number[]>;
  /** Where `---@diagnostic disable` turns type checks off. */
  readonly disabledLines: Set<number>;
  disabledFrom: number;
  isMeta: boolean;
}

function endOfCodeBefore(text: string, offset: number): number {
  let end = offset;
  while (end > 0 && ' \t,;'.includes(text[end - 1])) end--;
  return end;
}

function readDirective(comments: Comments, content: string, offset: number, file: ParsedFile): void {
  if (/^\s*@meta\b/.test(content)) comments.isMeta = true;
  const cast = /^\s*@cast\s+(\w+)/.exec(content)?.[1];
  if (cast !== undefined) comments.casts.set(cast, [...(comments.casts.get(cast) ?? []), offset]);
  const [, action, names] = DISABLE.exec(content) ?? [];
  if (action === undefined || (names !== undefined && !TYPE_DIAGNOSTICS.test(names))) return;
  const line = file.source.lineAt(offset);
  if (action === 'disable') comments.disabledFrom = Math.min(comments.disabledFrom, line);
  else comments.disabledLines.add(action === 'disable-line' ? line : line + 1);
}

/** `strings` are the file's string literals in order, since dashes in them start no comment. */
export function readComments(
  file: ParsedFile,
  strings: readonly Span[],
  origin: 'comment' | 'library',
): Comments {
  const { text } = file.source;
  const comments: Comments = {
    types: new Map(),
    leading: new Map(),
    trailing: new Map(),
    assertions: new Map(),
    casts: new Map(),
    disabledLines: new Set(),
    disabledFrom: Infinity,
    isMeta: false,
  };
  let nextString = 0;
  let block: DocBlock | undefined;
  COMMENT.lastIndex = 0;
  for (let match = COMMENT.exec(text); match !== null; match = COMMENT.exec(text)) {
    const start = match.index;
    while (nextString < strings.length && strings[nextString].end <= start) nextString++;
    if (nextString < strings.length && strings[nextString].start <= start) {
      COMMENT.lastIndex = strings[nextString].end;
      continue;
    }
    const codeEnd = endOfCodeBefore(text, start);
    const isLong = match[1] !== undefined;
    const end = isLong ? text.indexOf(`]${match[1]}]`, start) : COMMENT.lastIndex;
    if (end < 0) break;
    COMMENT.lastIndex = end;
    const isDoc = text[start + 2] === '-';
    if (!isDoc && !isLong && block === undefined) continue;
    const content = detached(text.slice(start + (isLong ? match[0].length : 3), end));
    const place = { path: file.path, range: { start, end } };
    if (isLong || isDoc) readDirective(comments, content, start, file);
    if (isLong || (codeEnd > 0 && !'\r\n'.includes(text[codeEnd - 1]))) {
      block = undefined;
      const inline = new DocBlock(comments.types, origin);
      const asserted = /^\s*@as\s(.*)/.exec(content)?.[1];
      if (asserted !== undefined || isDoc)
        inline.add(asserted === undefined ? content : `@type ${asserted}`, place);
      if (asserted !== undefined) comments.assertions.set(codeEnd, inline.variables[0].type);
      else if (isDoc) comments.trailing.set(codeEnd, inline);
      continue;
    }
    block ??= new DocBlock(comments.types, origin);
    if (isDoc) block.add(content, place);
    LINE_BREAK.lastIndex = end;
    const next = LINE_BREAK.test(text) ? LINE_BREAK.lastIndex : end;
    if (!text.startsWith('--', next)) {
      comments.leading.set(next, block);
      block = undefined;
    }
  }
  return comments;
}
