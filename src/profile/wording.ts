/** How the reports write amounts, names and places. What they give is Unicode text, fit for one line. */
import { chunkLabel } from '../../runtime/bytecode/prototype.ts';
import { decodeText } from '../../runtime/values/bytes.ts';
import { printable } from '../text/printable.ts';

const BYTE_UNITS = ['KiB', 'MiB', 'GiB', 'TiB'];
const LONGEST_TEXT = 60;

export function timeText(milliseconds: number): string {
  if (milliseconds >= 999.5) return `${(milliseconds / 1000).toFixed(2)} s`;
  return `${milliseconds.toFixed(milliseconds < 9.95 ? 1 : 0)} ms`;
}

export function shareText(part: number, whole: number): string {
  return `${(whole === 0 ? 0 : (100 * part) / whole).toFixed(1)}%`;
}

export function bytesText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), BYTE_UNITS.length);
  return power < 1 ? `${bytes} B` : `${(bytes / 1024 ** power).toFixed(1)} ${BYTE_UNITS[power - 1]}`;
}

/** For a name or a line of source, given as bytes. */
export function shortText(bytes: string): string {
  // No character takes more than four bytes.
  const start = decodeText(bytes.replace(/^[ \t]+/, '').slice(0, 4 * (LONGEST_TEXT + 1)));
  const characters = [...printable(start.replaceAll('\t', ' ').trim())];
  return characters.length > LONGEST_TEXT
    ? `${characters.slice(0, LONGEST_TEXT - 1).join('')}…`
    : characters.join('');
}

/** Empty for a built-in. A main chunk, and a chunk that was stripped, have no line. */
export function placeText(source: string, line: number): string {
  if (source === '') return '';
  return printable(decodeText(chunkLabel(source))) + (line > 0 ? `:${line}` : '');
}
