/** The flame graph and the report, as one page. */
import type { CallNode } from '../../../runtime/tools/profile.ts';
import { escapeMarkup } from '../../text/markup.ts';
import { htmlPage } from '../../text/page.ts';
import type { Report, ReportTable } from '../report.ts';
import { graphOf } from './graph.ts';
import { Size, viewerScript } from './viewer.ts';

const STYLE = `
:root { --light: 76%; --vivid: 88%; --match: #e9a8f5; }
@media (prefers-color-scheme: dark) { :root { --light: 27%; --vivid: 58%; --match: #8a2da0; } }
body { max-width: 110rem; margin-top: 1rem; }
h1 { font-size: 1.4rem; margin: 0; overflow-wrap: anywhere; }
p { margin: .2rem 0; }
.bar { display: flex; flex-wrap: wrap; align-items: center; gap: .4rem .8rem; margin: .8rem 0 .5rem; }
input, button { font: inherit; padding: .15rem .6rem; }
.keys, .legend, th, #tip span { color: var(--faint); }
.keys, .legend { font-size: 13px; }
.legend { margin-left: auto; }
.legend i { display: inline-block; width: .8em; height: .8em; margin: 0 .3em 0 .8em; --shade: 18; }
.lua { background: hsl(calc(10 + var(--shade)) var(--vivid) var(--light)); }
.library { background: hsl(calc(190 + var(--shade)) calc(var(--vivid) - 15%) var(--light)); }
.runtime { background: hsl(135 35% var(--light)); }
.other { background: var(--rule); }
#graph { min-height: 8rem; max-height: 68vh; overflow: hidden auto; outline: none;
  border: 1px solid var(--rule); }
#graph:focus-visible { border-color: var(--accent); }
#rows { position: relative; }
#rows div { position: absolute; height: ${Size.RowPixels - 1}px; font: 12px/${Size.RowPixels - 1}px ui-monospace, monospace;
  text-indent: 4px; white-space: pre; overflow: hidden; text-overflow: ellipsis; cursor: pointer; user-select: none; scroll-margin: 3rem 0;
  box-shadow: inset -.5px 0 var(--page); }
#rows .caller { opacity: .6; }
.searching #rows div { background: var(--panel); color: var(--faint); box-shadow: inset -1px -1px var(--rule); }
.searching #rows .match { background: var(--match); color: var(--text); }
#rows div:hover, #graph:focus-visible .selected, body:has(#search:focus) .match.selected {
  outline: 2px solid var(--text); outline-offset: -2px; }
#tip { position: fixed; left: 0; top: 0; max-width: min(32rem, 90vw); padding: .4rem .7rem; font-size: 13px;
  background: var(--page); border: 1px solid var(--rule); border-radius: 6px; box-shadow: 0 2px 10px #0004;
  overflow-wrap: anywhere; pointer-events: none; }
#tip > * { display: block; }
.table { overflow-x: auto; margin: 1.5rem 0; }
th, td { padding: .15rem .6rem; border-bottom: 1px solid var(--rule); text-align: left; white-space: pre; }
td { font: 13px/1.45 ui-monospace, monospace; }
.amount { text-align: right; }
`;

const VIEWER = `<div class="bar">
<input id="search" type="search" placeholder="Function or file" aria-label="Search for a function or a file">
<button id="reset">Reset zoom</button><span id="found" role="status"></span>
<span class="legend"><i class="lua"></i>Lua<i class="library"></i>Library<i class="runtime"></i>Collection and JIT</span>
</div>
<div id="graph" tabindex="0" role="application" aria-label="Flame graph"><div id="rows"></div></div>
<noscript>The graph needs JavaScript.</noscript>
<p class="keys">Callees are below their callers. Click to zoom. Keys: arrows move, Enter zooms, Esc resets, / searches.</p>
<div id="tip" role="status" hidden><b></b><span></span><div></div><div></div></div>`;

export function flameGraphPage(
  program: string,
  root: CallNode,
  { headline, remarks, tables }: Report,
): string {
  const title = `Profile of ${program}`;
  const body = [
    `<h1>${escapeMarkup(title)}</h1>`,
    `<p><b>${escapeMarkup(headline)}</b></p>`,
    ...remarks.map((remark) => `<p>${escapeMarkup(remark)}</p>`),
  ];
  if (root.total > 0) {
    // Without `<`, no name can end the element or open a comment.
    const data = JSON.stringify(graphOf(root)).replaceAll('<', '\\u003c');
    body.push(
      VIEWER,
      ...tables.map(tableMarkup),
      `<script id="data" type="application/json">${data}</script>`,
      `<script type="module">${viewerScript()}</script>`,
    );
  }
  return htmlPage(title, STYLE, body.join('\n'));
}

function tableMarkup({ headings, amountCount, rows }: ReportTable): string {
  const row = (tag: string, cells: readonly string[]): string => {
    const marked = cells.map(
      (cell, column) => `<${tag}${column < amountCount ? ' class="amount"' : ''}>${escapeMarkup(cell)}`,
    );
    return `<tr>${marked.join('')}`;
  };
  const lines = [row('th', headings), ...rows.map((cells) => row('td', cells))];
  return `<div class="table"><table>${lines.join('\n')}</table></div>`;
}
