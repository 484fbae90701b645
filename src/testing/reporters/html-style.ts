/** Each status sets `--tone` and `--tint` for whatever has its class. */
export const HTML_STYLE = `
.passed { --tone: var(--good); --tint: var(--good-tint); }
.failed { --tone: var(--bad); --tint: var(--bad-tint); }
.error { --tone: var(--warn); --tint: var(--warn-tint); }
.skipped, .expected-failure { --tone: var(--faint); --tint: var(--panel); }
body { overflow-wrap: anywhere; }
h1 { margin: 0; color: var(--tone); }
h2 { margin: 2rem 0 .75rem; font-size: 1.2rem; }
h3 { margin: 0; font-size: 1rem; }
h4 { margin: .75rem 0 .25rem; font-size: .8rem; color: var(--faint); }
header p { margin: .25rem 0; }
.faint, time { color: var(--faint); font-weight: normal; }
time { font-size: .85rem; white-space: nowrap; font-variant-numeric: tabular-nums; min-width: 3.5rem; text-align: right; }
.bar { display: flex; gap: 2px; height: .5rem; margin: .75rem 0; border-radius: .25rem; overflow: hidden; }
.bar span { background: var(--tone); min-width: .4rem; }
.chip { padding: .1rem .6rem; border-radius: 1rem; color: var(--tone); background: var(--tint);
  font-size: .85rem; font-weight: 600; white-space: nowrap; }
.row { display: flex; flex-wrap: wrap; gap: .25rem .5rem; align-items: baseline; }
.name { flex: 1 1 10rem; }
.mark { width: 1rem; color: var(--tone); font-weight: 700; text-align: center; }
article, details { margin: .5rem 0; border: 1px solid var(--rule); border-radius: .4rem; }
article { margin: 1rem 0; padding: .75rem 1rem; border-left: 4px solid var(--tone); }
article:target { outline: 2px solid var(--accent); }
summary { padding: .5rem .75rem; background: var(--panel); border-radius: .4rem; cursor: pointer; }
summary::before { content: '\\25b8'; width: 1rem; text-align: center; color: var(--faint); }
[open] > summary::before { content: '\\25be'; }
summary .name { font-weight: 600; }
details ul { margin: 0; padding: 0; list-style: none; }
details li { padding: .25rem .75rem; border-top: 1px solid var(--rule); }
li a { color: inherit; }
pre { margin: .5rem 0; padding: .5rem .75rem; background: var(--panel); border-radius: .3rem; overflow: auto; max-height: 30rem; }
li pre { margin: .25rem 0 .25rem 1.5rem; }
pre.message { padding: 0; background: none; font-weight: 600; white-space: pre-wrap; }
pre > span { display: block; min-width: fit-content; min-height: 1.45em; margin: 0 -.75rem; padding: 0 .75rem; }
pre [data-line]::before { content: attr(data-line); margin-right: 1rem; color: var(--faint); }
.marked { background: var(--tint); }
.expected { background: var(--good-tint); }
.actual { background: var(--bad-tint); }
`;
