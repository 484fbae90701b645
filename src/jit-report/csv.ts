/** RFC 4180. */
import { printable } from '../text/printable.ts';
import type { Cell, Table } from './tables.ts';

export function* csvLines({ columns, rows }: Table): Generator<string> {
  yield record(columns.flatMap((column) => (column === 'place' ? ['file', 'line'] : [column])));
  for (const row of rows) yield record(row);
}

function record(cells: readonly Cell[]): string {
  return `${cells.map(field).join(',')}\r\n`;
}

function field(cell: Cell): string {
  if (typeof cell === 'number') return String(cell);
  if (typeof cell === 'object') return `${field(cell.file)},${cell.line}`;
  // Spreadsheets run a cell that starts like a formula, quoted or not. Some split cells at semicolons, too.
  const text = printable(cell).replace(/(^|;)(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
