/** The report as one page, with no scripts and nothing to fetch. */
import { escapeMarkup } from '../text/markup.ts';
import { caseLabel, ratioTo, type CaseReport, type Report, type Summary } from './report.ts';
import * as words from './wording.ts';

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
h3 { margin: 1.5rem 0 0.25rem; font-size: 1rem; }
svg { width: 100%; font-size: 13px; fill: currentColor; }
rect { fill: #8894a3; }
rect.ours { fill: #2b7de9; }
line { stroke: currentColor; }
th { padding-right: 1rem; text-align: left; }
p { margin: 0.25rem 0; overflow-wrap: anywhere; }
.wrong, .failed, .slower { color: #d9383a; }`;

/** The parts of a chart, in SVG units. */
const LABEL_WIDTH = 130;
const BAR_WIDTH = 360;
const CHART_WIDTH = 960;
const ROW_HEIGHT = 22;

interface Bar {
  readonly label: string;
  readonly value: number;
  readonly margin: number;
  readonly caption: string;
  readonly isOurs: boolean;
}

function paragraph(text: string, style = ''): string {
  return `<p class="${style}">${escapeMarkup(text)}</p>`;
}

/** A whisker shows each margin. `reference` draws a line across the bars at that value. */
function chart(title: string, bars: readonly Bar[], reference = 0): string {
  if (bars.length === 0) return '';
  const largest = Math.max(reference, ...bars.map(({ value }) => value));
  const length = (value: number): number => Math.round(Math.min(Math.max(value / largest, 0), 1) * BAR_WIDTH);
  const x = (value: number): number => LABEL_WIDTH + length(value);
  const height = bars.length * ROW_HEIGHT;
  const rows = bars.flatMap(({ label, value, margin, caption, isOurs }, index) => [
    `<g transform="translate(0 ${index * ROW_HEIGHT})">`,
    `<text y="15">${escapeMarkup(label)}</text>`,
    `<rect class="${isOurs ? 'ours' : 'peer'}" x="${LABEL_WIDTH}" y="3" width="${length(value) || 1}" height="16"/>`,
    `<line x1="${x(value - margin)}" x2="${x(value + margin)}" y1="11" y2="11"/>`,
    `<text x="${LABEL_WIDTH + BAR_WIDTH + 10}" y="15">${escapeMarkup(caption)}</text></g>`,
  ]);
  if (reference > 0) rows.push(`<line x1="${x(reference)}" x2="${x(reference)}" y2="${height}"/>`);
  return `<svg viewBox="0 0 ${CHART_WIDTH} ${height}"><title>${escapeMarkup(title)}</title>${rows.join('')}</svg>`;
}

function caseSection(report: CaseReport): string[] {
  const bars = report.measurements.flatMap((row, index): Bar[] => {
    if (row.status !== 'ok') return [];
    const time = `${words.showTime(row.mean)} ${words.showMargin(row)}`;
    const caption = [time, words.showMemory(row), words.showRatio(ratioTo(row, report))]
      .filter(Boolean)
      .join(' · ');
    return [{ label: row.engine, value: row.mean, margin: row.margin ?? 0, caption, isOurs: index === 0 }];
  });
  const problems = report.measurements.flatMap((row) =>
    row.status === 'ok' ? [] : paragraph(`${row.engine}: ${words.showProblem(row)}`, row.status),
  );
  return [`<h3>${escapeMarkup(caseLabel(report))}</h3>`, chart('Time on each engine', bars), ...problems];
}

function summarySections(summaries: readonly Summary[]): string[] {
  return [...new Set(summaries.map(({ folder }) => folder))].flatMap((folder) => {
    const group = summaries.filter((summary) => summary.folder === folder);
    const bars = group.map((summary) => ({
      label: summary.engine,
      value: summary.geometricMean,
      margin: 0,
      caption: `${words.showRatio(summary.geometricMean)} · ${words.showCoverage(summary)}`,
      isOurs: true,
    }));
    return [
      `<h3>${escapeMarkup(words.showGroup(group[0]))}</h3>`,
      chart('The line marks equal time', bars, 1),
    ];
  });
}

function section(title: string, parts: readonly string[]): string[] {
  return parts.length === 0 ? [] : [`<h2>${title}</h2>`, ...parts];
}

export function renderHtml(report: Report): string {
  const engines = report.engines.map(
    (engine) =>
      `<tr><th>${escapeMarkup(engine.name)}</th><td>${escapeMarkup(words.showEngine(engine))}</td></tr>`,
  );
  const changes = (report.changes ?? []).map((change) =>
    paragraph(`${change.case} on ${change.engine}: ${words.showChange(change)}`, change.verdict),
  );
  const fileProblems = report.fileProblems.map(({ file, status, problem }) =>
    paragraph(`${file} ${status}: ${problem}`, status),
  );
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>ravic bench</title>\n<style>${STYLE}\n</style>\n<h1>ravic bench</h1>`,
    paragraph(`${report.date}, ${report.machine}`),
    paragraph(words.showMethod(report.mode, report.scale)),
    `<table>${engines.join('')}</table>`,
    ...section("Geometric mean of ravic's time over each peer's", summarySections(report.summaries)),
    ...section('Compared with the saved run', changes),
    ...section('Files that did not run', fileProblems),
    ...section('Cases', report.cases.flatMap(caseSection)),
    '</html>\n',
  ].join('\n');
}
