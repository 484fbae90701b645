import type { Source } from '../syntax/source.ts';

/** Both count from 1. The column counts characters, not bytes. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const UTF8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** Findings come in order, so counting on from the last answer keeps a minified file from taking quadratic time. */
const lastAnswers = new WeakMap<Source, Position & { readonly offset: number }>();

/** A byte that is no part of a UTF-8 character counts as one character, as it is in Latin-1. */
export function positionAt(source: Source, offset: number): Position {
  const line = source.lineAt(offset);
  const last = lastAnswers.get(source);
  const from = last?.line === line ? last : { offset: source.lineStart(line), column: 1 };
  const between = source.text.slice(Math.min(from.offset, offset), Math.max(from.offset, offset));
  const column = from.column + Math.sign(offset - from.offset) * between.replace(UTF8_CHARACTER, '_').length;
  const isInsideCharacter = /[\x80-\xbf]/.test(source.text.charAt(offset));
  if (!isInsideCharacter) lastAnswers.set(source, { line, column, offset });
  return { line, column };
}
