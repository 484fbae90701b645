/** Coverage for a terminal. */
import { alignColumns } from '../text/columns.ts';
import type { Palette } from '../text/palette.ts';
import { printable } from '../text/printable.ts';
import { gradeOf, MEASURES, missedRanges, percentText, tallyOf, type CoveredFile } from './summary.ts';

const SHOWN_RANGES = 6;

export function coverageTable(files: readonly CoveredFile[], palette: Palette): string {
  const figures = (group: readonly CoveredFile[]): string[] =>
    MEASURES.map((measure) => percentText(tallyOf(group, measure)));
  const [heading, ...rows] = alignColumns(
    [
      ['File', 'Lines', 'Branches', 'Functions', 'Missed lines'],
      ...files.map((file) => [printable(file.name), ...figures([file]), missedText(file)]),
      ['All files', ...figures(files)],
    ],
    ['left', 'right', 'right', 'right'],
  );
  const painted = rows.map((row, index) =>
    index === files.length ? palette.strong(row) : palette[gradeOf(tallyOf([files[index]], 'lines'))](row),
  );
  return `${[palette.strong(heading), ...painted].join('\n')}\n`;
}

function missedText({ coverage, wasLoaded }: CoveredFile): string {
  if (!wasLoaded) return 'never loaded';
  const ranges = missedRanges(coverage).map(([first, last]) =>
    first === last ? `${first}` : `${first}-${last}`,
  );
  return ranges.slice(0, SHOWN_RANGES).join(', ') + (ranges.length > SHOWN_RANGES ? ', ...' : '');
}
