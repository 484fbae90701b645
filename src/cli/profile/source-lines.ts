import { resolve } from 'node:path';
import { BINARY_CHUNK_MARK, decodeSourceFile } from '../../../runtime/source-file.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import type { LineReader } from '../../profile/report.ts';
import { splitLines } from '../../text/lines.ts';
import { DISK } from '../check/disk.ts';

/** Paths start from `folder`. A chunk that was loaded from a string without a name is its own name. */
export function sourceLineReader(folder: string): LineReader {
  const chunks = new Map<string, string[]>();
  const textOf = (source: string): string => {
    if (source.startsWith('@')) return readSource(resolve(folder, decodeText(source.slice(1))));
    return source.startsWith('=') ? '' : source;
  };
  return (source, line) => {
    const lines = chunks.get(source) ?? splitLines(textOf(source));
    chunks.set(source, lines);
    return lines[line - 1] ?? '';
  };
}

function readSource(path: string): string {
  const text = decodeSourceFile(DISK.read(path) ?? '');
  return text.startsWith(BINARY_CHUNK_MARK) ? '' : text;
}
