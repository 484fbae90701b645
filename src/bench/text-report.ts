/** The report for a terminal, in pieces, so that each case shows as soon as it is measured. */
import { alignColumns } from '../text/columns.ts';
import { printable } from '../text/printable.ts';
import type { Method } from './measure.ts';
import { caseLabel, ratioTo } from './report.ts';
import type { CaseReport, EngineReport, FileProblem, Report } from './report.ts';
import * as words from './wording.ts';

const BAR_WIDTH = 30;
const EIGHTHS = ' ▏▎▍▌▋▊▉';

function lines(rows: readonly string[]): string {
  return `${rows.map((row) => `${printable(row).trimEnd()}\n`).join('')}\n`;
}

function aligned(rows: readonly (readonly string[])[]): string[] {
  return alignColumns(rows).map((row) => `  ${row}`);
}

function bar(share: number): string {
  const eighths = Math.max(1, Math.round(share * BAR_WIDTH * 8));
  return '█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7];
}

export function renderHeading(engines: readonly EngineReport[], { mode, scale }: Method): string {
  const rows = engines.map((engine) => [engine.name, words.showEngine(engine)]);
  return lines([words.showMethod(mode, scale), ...aligned(rows)]);
}

export function renderFileProblem({ file, status, problem }: FileProblem): string {
  return lines([file, `  ${status === 'failed' ? 'FAILED' : status}: ${problem}`]);
}

export function renderCase(report: CaseReport): string {
  const { measurements } = report;
  const nameWidth = Math.max(...measurements.map(({ engine }) => engine.length));
  const slowest = Math.max(...measurements.map((row) => (row.status === 'ok' ? row.mean : 0)));
  const rows = measurements.map((row) => {
    const name = `  ${row.engine.padEnd(nameWidth)}`;
    if (row.status !== 'ok') return `${name}  ${words.showProblem(row)}`;
    const cells = [words.showTime(row.mean), words.showMargin(row), words.showMemory(row)];
    const figures = [...cells, words.showRatio(ratioTo(row, report))].map((cell) => cell.padStart(9));
    return `${name}${figures.join(' ')}  ${bar(row.mean / slowest)}`;
  });
  return lines([caseLabel(report), ...rows]);
}

export function renderEnding({ summaries, changes = [] }: Report): string {
  const means = summaries.map((summary) => [
    words.showGroup(summary),
    summary.engine,
    words.showRatio(summary.geometricMean),
    words.showCoverage(summary),
  ]);
  const differences = changes.map((change) => [change.case, change.engine, words.showChange(change)]);
  return [
    means.length === 0 ? '' : lines(["Geometric mean of ravic's time over each peer's", ...aligned(means)]),
    differences.length === 0 ? '' : lines(['Compared with the saved run', ...aligned(differences)]),
  ].join('');
}
