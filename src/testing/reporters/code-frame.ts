import { printableLines } from '../../text/printable.ts';
import type { Place } from '../results.ts';
import type { Context } from './reporter.ts';

export interface FrameLine {
  /** The line's number, padded to the widest in the frame. */
  readonly label: string;
  readonly text: string;
  readonly isMarked: boolean;
}

const LINES_BEFORE = 2;
const LINES_AFTER = 1;
/** So that a minified file does not flood the report. */
const LONGEST_LINE = 200;
const TAB = '    ';

/** The lines around a place, as printable text. None if the file does not have that line. */
export function codeFrame(place: Place | undefined, context: Context): FrameLine[] {
  if (place === undefined) return [];
  const lines = context.linesOf(place.file);
  if (place.line < 1 || place.line > lines.length) return [];
  let first = Math.max(1, place.line - LINES_BEFORE);
  let last = Math.min(lines.length, place.line + LINES_AFTER);
  while (first < place.line && lines[first - 1].trim() === '') first++;
  while (last > place.line && lines[last - 1].trim() === '') last--;
  return lines.slice(first - 1, last).map((line, index) => ({
    label: String(first + index).padStart(String(last).length),
    text: printableLines(shortened(line).replaceAll('\t', TAB)),
    isMarked: first + index === place.line,
  }));
}

function shortened(line: string): string {
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}...` : line;
}
