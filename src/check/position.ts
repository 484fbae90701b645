import type { Source } from '../syntax/source.ts';

/** Both count from 1. The column counts characters, not bytes. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const UTF8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** A byte that is no part of a UTF-8 character counts as one character, as it is in Latin-1. */
export function positionAt(source: Source, offset: number): Position {
  const line = source.lineAt(offset);
  const before = source.text.slice(source.lineStart(line), offset);
  return { line, column: before.replace(UTF8_CHARACTER, '_').length + 1 };
}
