import { decodeText } from '../../../runtime/values/bytes.ts';
import { positionAt } from '../../check/position.ts';
import type { Source } from '../../syntax/source.ts';
import type { Span } from '../../syntax/tree.ts';
import { counted } from '../../text/counted.ts';
import type { Palette } from '../../text/palette.ts';
import { limitedWarnings, type Report, type Tally } from './report.ts';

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
  const from = Math.max(source.lineStart(source.lineAt(range.start)), range.start - CONTEXT - 1);
  const [text] = source.text.slice(from, range.end + CONTEXT + 1).split(/[\r\n]/, 1);
  const [start, end] = [range.start - from, range.end - from];
  const before = printable(keepEnd(text.slice(0, start)));
  const marked = printable(keepStart(text.slice(start, end)));
  return {
    text: before + marked + printable(keepStart(text.slice(end))),
    marks: ' '.repeat(displayWidth(before)) + mark.repeat(Math.max(1, displayWidth(marked))),
  };
}

/** A path as text that cannot control the terminal. */
function placeOf(file: string, source: Source, range: Span): string {
  const { line, column } = positionAt(source, range.start);
  return `${file.replace(UNPRINTABLE, '\ufffd')}:${line}:${column}`;
}

/** A finding as terminal text. Its first line has the form that editors and CI logs turn into a link. */
export function renderText({ file, source, finding, notes }: Report, palette: Palette): string {
  const { code, severity, range, message, suggestion } = finding;
  const labels = [
    { range, message: '', mark: '^', paint: palette[severity] },
    ...notes
      .filter((note) => note.file === file)
      .map((note) => ({ ...note, mark: '-', paint: palette.note })),
  ].sort((left, right) => left.range.start - right.range.start);

  const gutterWidth = String(Math.max(...labels.map((label) => source.lineAt(label.range.start)))).length + 1;
  const gutter = (text: string, bar = '|'): string => palette.note(`${text.padStart(gutterWidth)} ${bar}`);
  const title = `${palette[severity](`${severity}[${code}]`)}: ${palette.strong(printable(message))}`;
  const rows = [`${placeOf(file, source, range)}: ${title}`];
  let shownLine = 0;
  for (const label of source.text === '' ? [] : labels) {
    const labelLine = source.lineAt(label.range.start);
    const { text, marks } = excerpt(source, label.range, label.mark);
    if (shownLine > 0 && labelLine > shownLine + 1) rows.push(gutter('', ':'));
    rows.push(`${gutter(String(labelLine))} ${text}`.trimEnd());
    rows.push(`${gutter('')} ${label.paint(`${marks} ${printable(label.message)}`.trimEnd())}`);
    shownLine = labelLine;
  }
  for (const note of notes.filter((other) => other.file !== file)) {
    const place = placeOf(note.file, note.source, note.range);
    rows.push(`${gutter('', '=')} ${palette.strong('note')}: ${printable(note.message)} (${place})`);
  }
  if (suggestion !== undefined)
    rows.push(`${gutter('', '=')} ${palette.strong('help')}: ${printable(suggestion.message)}`);
  return `${rows.join('\n')}\n\n`;
}

/** One line of counts, which also says what would change the outcome. */
export function renderSummary(tally: Tally, maxWarnings: number | undefined, showsHints: boolean): string {
  const { files, error, warning, hint, fixes } = tally;
  const counts = [error === 0 ? 'no errors' : counted(error, 'error')];
  if (warning > 0) counts.push(counted(warning, 'warning'));
  if (hint > 0) counts.push(counted(hint, 'hint') + (showsHints ? '' : ' (see --hints)'));
  const sentences = [`Checked ${counted(files, 'file')}: ${counts.join(', ')}.`];
  if (fixes > 0) sentences.push(`Applied ${counted(fixes, 'fix', 'fixes')}.`);
  if (maxWarnings === undefined) {
    if (limitedWarnings(tally) > 0 && error === 0)
      sentences.push('To fail on warnings, pass --max-warnings 0.');
  } else if (limitedWarnings(tally) > maxWarnings) {
    sentences.push(`That is more warnings than --max-warnings ${maxWarnings} allows.`);
  }
  return `${sentences.join(' ')}\n`;
}
