import { decodeText } from '../../runtime/values/bytes.ts';
import { positionAt } from '../check/position.ts';
import type { Diagnostic } from '../syntax/diagnostic.ts';
import type { Source } from '../syntax/source.ts';
import type { Span } from '../syntax/tree.ts';

type Paint = (text: string) => string;

export type Palette = Readonly<Record<'error' | 'note' | 'strong', Paint>>;

const unpainted: Paint = (text) => text;
const ansi =
  (style: string): Paint =>
  (text) =>
    `\x1b[${style}m${text}\x1b[0m`;

export const PLAIN: Palette = { error: unpainted, note: unpainted, strong: unpainted };
export const COLORED: Palette = { error: ansi('1;31'), note: ansi('36'), strong: ansi('1') };

/** Bytes of a line to show before, in and after a range, so that a minified file does not flood the screen. */
const CONTEXT = 100;
const TAB = '    ';
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}]/gu;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;
const DOUBLE_WIDTH = /[\p{Script=Han}\p{Emoji_Presentation}\u3000-\u30ff\uac00-\ud7a3\uff01-\uff60]/gu;

/** Source bytes as text that cannot control the terminal. */
function printable(bytes: string): string {
  return decodeText(bytes).replaceAll('\t', TAB).replace(UNPRINTABLE, '\ufffd');
}

function displayWidth(text: string): number {
  return [...text.replace(ZERO_WIDTH, '').replace(DOUBLE_WIDTH, '__')].length;
}

function keepStart(bytes: string): string {
  return bytes.length <= CONTEXT
    ? bytes
    : `${bytes.slice(0, CONTEXT).replace(/[\xc0-\xff][\x80-\xbf]*$/, '')}...`;
}

function keepEnd(bytes: string): string {
  return bytes.length <= CONTEXT ? bytes : `...${bytes.slice(-CONTEXT).replace(/^[\x80-\xbf]+/, '')}`;
}

/** The first line of a range, and the row of marks that goes under it. */
function excerpt(source: Source, range: Span, mark: string): { text: string; marks: string } {
  const line = source.lineAt(range.start);
  const text = source.lineText(line);
  const [start, end] = [range.start, range.end].map((offset) => offset - source.lineStart(line));
  const before = printable(keepEnd(text.slice(0, start)));
  const marked = printable(keepStart(text.slice(start, end)));
  return {
    text: before + marked + printable(keepStart(text.slice(end))),
    marks: ' '.repeat(displayWidth(before)) + mark.repeat(Math.max(1, displayWidth(marked))),
  };
}

/** A diagnostic as terminal text. Its first line has the form that editors and CI logs turn into a link. */
export function renderDiagnostic(
  path: string,
  source: Source,
  diagnostic: Diagnostic,
  palette: Palette,
): string {
  const { code, range, message, notes = [], suggestion } = diagnostic;
  const { line, column } = positionAt(source, range.start);
  const labels = [
    { range, message: '', mark: '^', paint: palette.error },
    ...notes.map((note) => ({ ...note, mark: '-', paint: palette.note })),
  ].sort((left, right) => left.range.start - right.range.start);

  const gutterWidth = String(Math.max(...labels.map((label) => source.lineAt(label.range.start)))).length + 1;
  const gutter = (text: string, bar = '|'): string => palette.note(`${text.padStart(gutterWidth)} ${bar}`);
  const rows = [
    `${path}:${line}:${column}: ${palette.error(`error[${code}]`)}: ${palette.strong(printable(message))}`,
  ];
  let shownLine = 0;
  for (const label of labels) {
    const labelLine = source.lineAt(label.range.start);
    const { text, marks } = excerpt(source, label.range, label.mark);
    if (shownLine > 0 && labelLine > shownLine + 1) rows.push(gutter('', ':'));
    rows.push(`${gutter(String(labelLine))} ${text}`.trimEnd());
    rows.push(`${gutter('')} ${label.paint(`${marks} ${printable(label.message)}`.trimEnd())}`);
    shownLine = labelLine;
  }
  if (suggestion !== undefined)
    rows.push(`${gutter('', '=')} ${palette.strong('help')}: ${printable(suggestion.message)}`);
  return `${rows.join('\n')}\n`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function renderSummary(errorCount: number, fileCount: number): string {
  return `Checked ${counted(fileCount, 'file')}: ${errorCount === 0 ? 'no errors' : counted(errorCount, 'error')}.\n`;
}
