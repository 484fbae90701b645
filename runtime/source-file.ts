/** Files as people save them: the bytes of a file, one in each character, to the source text it holds. */
import { encodeText, toByteArray } from './values/bytes.ts';

const UTF8_MARK = '\xef\xbb\xbf';
export const BINARY_CHUNK_MARK = '\x1b';

/** Drops a byte-order mark, turns UTF-16 into UTF-8, and blanks a first line that starts with `#`. */
export function decodeSourceFile(bytes: string): string {
  const text = withoutMark(bytes);
  if (!text.startsWith('#')) return text;
  const rest = text.replace(/^[^\r\n]*/, '');
  return rest[1] === BINARY_CHUNK_MARK ? rest.slice(1) : rest;
}

function withoutMark(bytes: string): string {
  if (bytes.startsWith(UTF8_MARK)) return bytes.slice(UTF8_MARK.length);
  if (bytes.startsWith('\xff\xfe')) return fromUtf16(bytes, 'utf-16le');
  return bytes.startsWith('\xfe\xff') ? fromUtf16(bytes, 'utf-16be') : bytes;
}

function fromUtf16(bytes: string, encoding: string): string {
  return encodeText(new TextDecoder(encoding).decode(toByteArray(bytes)));
}
