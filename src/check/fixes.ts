/** Applies safe suggestions to a source, and carries the result back into the form that its file had. */
import { decodeSourceFile } from '../../runtime/source-file.ts';
import { decodeText } from '../../runtime/values/bytes.ts';
import type { Finding } from './finding.ts';

export interface Fixed {
  readonly text: string;
  readonly count: number;
}

const LINE_END = /\r\n|\n|\r/g;

/** Of edits that overlap, only the first is made; checking the result offers the others again. */
export function applySafeFixes(text: string, findings: readonly Finding[]): Fixed {
  const edits = findings
    .flatMap(({ suggestion }) => (suggestion?.isSafe && suggestion.edit) || [])
    .sort((left, right) => left.range.start - right.range.start);
  const lineEnd = text.match(LINE_END)?.[0] ?? '\n';
  let fixed = '';
  let copied = 0;
  let count = 0;
  for (const edit of edits) {
    if (count > 0 && edit.range.start <= copied) continue;
    fixed += text.slice(copied, edit.range.start) + edit.text.replace(LINE_END, lineEnd);
    copied = edit.range.end;
    count++;
  }
  return { text: fixed + text.slice(copied), count };
}

function toUtf16(bytes: string, isBigEndian: boolean): string {
  return decodeText(bytes).replace(/[^]/g, (character) => {
    const [high, low] = [character.charCodeAt(0) >> 8, character.charCodeAt(0) & 0xff];
    return isBigEndian ? String.fromCharCode(high, low) : String.fromCharCode(low, high);
  });
}

/**
 * The bytes of a file with another source in it, after the same byte-order mark and `#` line.
 * Nothing if decoding the file lost something, as it does in malformed UTF-16.
 */
export function withSource(fileBytes: string, text: string): string | undefined {
  const isBigEndian = fileBytes.startsWith('\xfe\xff');
  const isUtf16 = isBigEndian || fileBytes.startsWith('\xff\xfe');
  const encode = (source: string): string => (isUtf16 ? toUtf16(source, isBigEndian) : source);
  const old = encode(decodeSourceFile(fileBytes));
  return fileBytes.endsWith(old)
    ? fileBytes.slice(0, fileBytes.length - old.length) + encode(text)
    : undefined;
}
