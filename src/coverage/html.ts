/** Coverage as one page. It needs no script: a file's listing shows when its link is followed. */
import { decodeText } from '../../runtime/values/bytes.ts';
import { splitLines } from '../text/lines.ts';
import { escapeMarkup } from '../text/markup.ts';
import { htmlPage } from '../text/page.ts';
import {
  gradeOf,
  MEASURES,
  percentOf,
  percentText,
  tallyOf,
  type CoveredFile,
  type Tally,
} from './summary.ts';

const STYLE = `
.file, body:has(.file:target) #summary { display: none; }
.file:target { display: block; scroll-margin-top: 2rem; }
.totals { display: flex; gap: 2.5rem; margin: 1rem 0 1.5rem; color: var(--faint); }
.totals b { font-size: 1.6rem; margin-right: .3rem; }
.good { color: var(--good); } .warning { color: var(--warn); } .error { color: var(--bad); }
#summary table { width: 100%; }
#summary th, #summary td { padding: .3rem .6rem; border-bottom: 1px solid var(--rule); text-align: right; white-space: nowrap; }
#summary th:first-child, #summary td:first-child { text-align: left; white-space: normal; overflow-wrap: anywhere; }
#summary small, .note { color: var(--faint); }
.bar { display: inline-block; width: 5rem; height: .5rem; margin-left: .5rem; background: var(--rule); }
.bar i { display: block; height: 100%; background: currentColor; }
.listing { width: 100%; font: 13px/1.45 ui-monospace, monospace; border: 1px solid var(--rule); }
.listing td { padding: 0 .6rem; vertical-align: top; text-align: right; color: var(--faint); white-space: nowrap; }
.listing td:nth-child(3) { width: 100%; text-align: left; color: var(--text); white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 4; }
.listing td:nth-child(4) { color: var(--warn); font-family: system-ui, sans-serif; }
.listing td:first-child { background: var(--panel); user-select: none; }
.hit td:nth-child(2) { background: var(--good-tint); }
.partial td + td { background: var(--warn-tint); }
.missed td + td { background: var(--bad-tint); }
`;

export function coverageHtml(files: readonly CoveredFile[]): string {
  const rows = files.map((file, index) => {
    const link = `<a href="#file-${index}">${escapeMarkup(file.name)}</a>`;
    const cells = MEASURES.map((measure) => `<td>${share(tallyOf([file], measure))}</td>`);
    return `<tr><td>${link}${file.wasLoaded ? '' : ' <small>never loaded</small>'}</td>${cells.join('')}</tr>`;
  });
  const summary = [
    `<section id="summary"><h1>Coverage</h1>${totals(files)}`,
    '<table><tr><th>File</th><th>Lines</th><th>Branches</th><th>Functions</th></tr>',
    ...rows,
    '</table></section>',
  ];
  return htmlPage('Coverage', STYLE, [...summary, ...files.map(listing)].join('\n'));
}

function share(tally: Tally): string {
  if (tally.total === 0) return '<small>none</small>';
  const bar = `<span class="bar"><i style="width:${percentOf(tally).toFixed(1)}%"></i></span>`;
  return `<small>${tally.covered}/${tally.total}</small> <span class="${gradeOf(tally)}">${percentText(tally)}${bar}</span>`;
}

function totals(files: readonly CoveredFile[]): string {
  const figures = MEASURES.map((measure) => {
    const tally = tallyOf(files, measure);
    return `<span><b class="${gradeOf(tally)}">${percentText(tally)}</b> ${tally.covered} of ${tally.total} ${measure}</span>`;
  });
  return `<div class="totals">${figures.join('')}</div>`;
}

function listing(file: CoveredFile, index: number): string {
  const notes = notesOf(file);
  const rows = splitLines(file.text.replace(/\r?\n$/, '')).map((text, offset) => {
    const count = file.coverage.lines.get(offset + 1);
    const note = count === 0 ? undefined : notes.get(offset + 1);
    const state =
      count === 0 ? 'missed' : note !== undefined ? 'partial' : count === undefined ? 'blank' : 'hit';
    const cells = [offset + 1, count ?? '', escapeMarkup(text), escapeMarkup(note ?? '')];
    return `<tr class="${state}">${cells.map((cell) => `<td>${cell}`).join('')}`;
  });
  return [
    `<section class="file" id="file-${index}"><a href="#">All files</a><h1>${escapeMarkup(file.name)}</h1>`,
    `${totals([file])}<table class="listing">`,
    ...rows,
    '</table></section>',
  ].join('\n');
}

/** What was missed on a line that did run. */
function notesOf({ coverage: { decisions, functions } }: CoveredFile): Map<number, string> {
  const branches = new Map<number, Tally>();
  for (const { line, ways } of decisions.values()) {
    const { covered, total } = branches.get(line) ?? { covered: 0, total: 0 };
    branches.set(line, {
      covered: covered + ways.filter((count) => count > 0).length,
      total: total + ways.length,
    });
  }
  const notes = new Map<number, string>();
  for (const { line, name, calls } of functions.values())
    if (calls === 0) notes.set(line, `${decodeText(name)} never called`);
  for (const [line, { covered, total }] of branches)
    if (covered < total) notes.set(line, `${covered} of ${total} branches`);
  return notes;
}
