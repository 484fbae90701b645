import { alignColumns, type Alignment } from '../text/columns.ts';
import type { Palette } from '../text/palette.ts';
import type { Report, ReportTable } from './report.ts';

export function terminalReport({ headline, remarks, tables }: Report, palette: Palette): string {
  const paragraphs = [[palette.strong(headline), ...remarks], ...tables.map((each) => table(each, palette))];
  return paragraphs.map((lines) => `\n${lines.join('\n')}\n`).join('');
}

function table({ headings, amountCount, rows }: ReportTable, palette: Palette): string[] {
  const [heading, ...lines] = alignColumns([headings, ...rows], Array<Alignment>(amountCount).fill('right'));
  return [palette.faint(heading), ...lines];
}
