/** The report for a terminal. */
import { alignColumns } from '../text/columns.ts';
import { counted } from '../text/counted.ts';
import type { Paint, Palette } from '../text/palette.ts';
import { printable } from '../text/printable.ts';
import { evidenceText } from './advice.ts';
import type { Report, View } from './report.ts';
import { TABLES, type Cell, type Table } from './tables.ts';
import { treesOf, type TreeNode } from './trees.ts';
import { placeText } from './wording.ts';

const HEADINGS: Readonly<Record<View, string>> = {
  compiled: 'Compiled functions and loops',
  trees: 'Versions and exits',
  reasons: 'Reasons by count',
  lines: 'Reasons by line',
  advice: 'Advice',
};

/** A single view comes without totals and heading. */
export function* textLines(report: Report, views: readonly View[], palette: Palette): Generator<string> {
  if (views.length > 1) yield totalsLine(report);
  for (const view of views) {
    if (views.length > 1) yield* ['', palette.strong(HEADINGS[view])];
    if (view === 'trees') yield* treeLines(report, palette);
    else if (view === 'advice') yield* adviceLines(report, palette);
    else yield* tableLines(TABLES[view](report), palette);
  }
}

function totalsLine({ summary: { totals, runs } }: Report): string {
  const { compile, bytes, milliseconds, exit, discard, refusal } = totals;
  return (
    `${counted(compile, 'version')} compiled${runs > 1 ? ` in ${runs} runs` : ''} ` +
    `(${counted(bytes, 'byte')}, ${Math.round(milliseconds)} ms), ` +
    `${counted(exit, 'exit')}, ${counted(discard, 'discard')}, ${counted(refusal, 'refusal')}`
  );
}

function* tableLines({ columns, rows, omitted }: Table, palette: Palette): Generator<string> {
  if (rows.length === 0) return yield 'None.';
  const cellText = (cell: Cell, column: number): string => {
    if (typeof cell === 'number') return cell.toFixed(columns[column] === 'ms' ? 2 : 0);
    return printable(typeof cell === 'string' ? cell : placeText(cell));
  };
  const alignments = rows[0].map((cell) => (typeof cell === 'number' ? 'right' : 'left'));
  const [header, ...body] = alignColumns([columns, ...rows.map((row) => row.map(cellText))], alignments);
  yield* [palette.faint(header), ...body, ...omissionLines(omitted, palette)];
}

function* treeLines(report: Report, palette: Palette): Generator<string> {
  if (report.code.entries.length === 0) yield 'None.';
  const paints: Partial<Record<TreeNode['role'], Paint>> = {
    code: palette.strong,
    version: palette.good,
    exit: palette.warning,
    hazard: palette.note,
    discard: palette.error,
  };
  function* nodeLines(
    { role, title, detail, children }: TreeNode,
    lead: string,
    indent: string,
  ): Generator<string> {
    yield `${lead}${(paints[role] ?? palette.faint)(printable(title))}  ${printable(detail)}`.trimEnd();
    for (const [index, child] of children.entries()) {
      const isLast = index === children.length - 1;
      yield* nodeLines(child, indent + (isLast ? '└─ ' : '├─ '), indent + (isLast ? '   ' : '│  '));
    }
  }
  for (const tree of treesOf(report)) yield* nodeLines(tree, '', '');
  yield* omissionLines(report.code.omitted, palette);
}

function* adviceLines({ advice }: Report, palette: Palette): Generator<string> {
  if (advice.entries.length === 0) yield 'Nothing here is worth changing.';
  for (const each of advice.entries) {
    yield `${palette.strong(printable(placeText(each)))}: ${printable(each.text)}`;
    const evidence = evidenceText(each);
    if (evidence !== '') yield `  ${palette.faint(evidence)}`;
  }
  yield* omissionLines(advice.omitted, palette);
}

function omissionLines(omitted: number, palette: Palette): string[] {
  return omitted === 0 ? [] : [palette.faint(`and ${omitted} more; --top 0 shows all`)];
}
