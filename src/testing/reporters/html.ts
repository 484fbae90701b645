/** One page, with no script: the counts, each problem in full, then every test by file. */
import { counted } from '../../text/counted.ts';
import { escapeMarkup } from '../../text/markup.ts';
import { htmlPage } from '../../text/page.ts';
import { printable } from '../../text/printable.ts';
import { isBad, type FileResult, type Problem, type TestResult } from '../results.ts';
import { codeFrame } from './code-frame.ts';
import { linesIn, placeOfProblem, placeText, sideOfDifference, titleOf, tracebackOf } from './details.ts';
import { HTML_STYLE } from './html-style.ts';
import type { Context, Reporter, Run } from './reporter.ts';
import {
  countText,
  durationText,
  LABELS,
  MARKS,
  remarksOn,
  statusesIn,
  tallyOf,
  totalOf,
  type Tally,
} from './tally.ts';

/** Up to this many tests, every file starts unfolded. */
const FEW_TESTS = 40;

/** The id of each problem's article, which the list of tests links to. */
type Anchors = ReadonlyMap<TestResult, string>;

export function htmlReporter(context: Context): Reporter {
  return { end: (run) => pageOf(run, context) };
}

function pageOf(run: Run, context: Context): string {
  const total = totalOf(tallyOf(run.files));
  const bad = run.files.flatMap(({ file, tests }) => tests.filter(isBad).map((test) => ({ file, test })));
  const anchors = new Map(bad.map(({ test }, index) => [test, `problem-${index + 1}`]));
  const files = run.files.filter(({ tests, output }) => tests.length > 0 || output !== '');
  const title = total === 0 ? 'No tests' : bad.length > 0 ? 'Tests failed' : 'Tests passed';
  const body = [
    `<header><h1 class="${bad.length > 0 || total === 0 ? 'failed' : 'passed'}">${title}</h1>`,
    `${overviewOf(run, context)}</header><main>`,
    ...(bad.length > 0 ? ['<h2>Problems</h2>'] : []),
    ...bad.map(({ file, test }) => articleOf(test, file, anchors, context)),
    ...(files.length > 0 ? ['<h2>Files</h2>'] : []),
    ...files.map((result) => fileOf(result, anchors, total <= FEW_TESTS)),
    '</main>',
  ];
  return htmlPage(title, HTML_STYLE, body.join('\n'));
}

function overviewOf(run: Run, context: Context): string {
  const tally = tallyOf(run.files);
  const extent = `${counted(totalOf(tally), 'test')} in ${counted(run.files.length, 'file')}`;
  const facts = [`${extent}, ${durationText(run.milliseconds)}.`, ...remarksOn(run, context)];
  const shares = statusesIn(tally).map(
    (status) => `<span class="${status}" style="flex:${tally[status]}"></span>`,
  );
  return [
    `<p class="faint">${facts.join(' ')}</p>`,
    `<div class="bar">${shares.join('')}</div>`,
    `<div class="row">${chipsOf(tally)}</div>`,
  ].join('\n');
}

function chipsOf(tally: Tally): string {
  return statusesIn(tally)
    .map((status) => `<span class="chip ${status}">${countText(tally, status)}</span>`)
    .join(' ');
}

function articleOf(test: TestResult, file: string, anchors: Anchors, context: Context): string {
  const { status, problems, output } = test;
  return [
    `<article class="${status}" id="${anchors.get(test)}">`,
    `<div class="row"><span class="chip">${LABELS[status]}</span><h3 class="name">${nameOf(test)}</h3>`,
    `<code class="faint">${escapeMarkup(placeOfProblem(test, file))}</code></div>`,
    ...problems.map(
      (problem, index) => (index > 0 ? sequelHeading(problem) : '') + problemOf(problem, context),
    ),
    section('Output', block(linesIn(output))),
    '</article>',
  ].join('\n');
}

function sequelHeading({ place }: Problem): string {
  return `<h4>Then, at ${escapeMarkup(placeText(place, 'an unknown place'))}</h4>`;
}

function problemOf(problem: Problem, context: Context): string {
  const frame = codeFrame(problem.place, context).map(
    ({ label, text, isMarked }) =>
      `<span data-line="${label}"${isMarked ? ' class="marked"' : ''}>${escapeMarkup(text)}</span>`,
  );
  const explanation = linesIn(problem.explanation ?? '').map(
    (line) => `<span class="${sideOfDifference(line) ?? 'same'}">${escapeMarkup(line)}</span>`,
  );
  return [
    `<pre class="message">${escapeMarkup(problem.message)}</pre>`,
    ...[frame, explanation]
      .filter((lines) => lines.length > 0)
      .map((lines) => `<pre>${lines.join('')}</pre>`),
    section('Traceback', block(tracebackOf(problem))),
  ].join('\n');
}

function fileOf(result: FileResult, anchors: Anchors, startsOpen: boolean): string {
  const { file, tests, output, milliseconds } = result;
  return [
    `<details${startsOpen || tests.some(isBad) ? ' open' : ''}><summary class="row">`,
    `<span class="name">${escapeMarkup(printable(file))}</span>${chipsOf(tallyOf([result]))}`,
    `<time>${durationText(milliseconds)}</time></summary><ul>`,
    ...(output === '' ? [] : [`<li>${block(linesIn(output))}</li>`]),
    ...tests.map((test) => itemOf(test, anchors.get(test))),
    '</ul></details>',
  ].join('\n');
}

function itemOf(test: TestResult, anchor: string | undefined): string {
  const { status, reason, output, milliseconds } = test;
  const name = anchor === undefined ? nameOf(test) : `<a href="#${anchor}">${nameOf(test)}</a>`;
  const note = reason ? ` <i class="faint">${escapeMarkup(printable(reason))}</i>` : '';
  return [
    `<li class="${status}"><div class="row">`,
    `<span class="mark" role="img" aria-label="${LABELS[status]}">${MARKS[status]}</span>`,
    `<span class="name">${name}${note}</span>`,
    status === 'passed' ? '' : `<span class="chip">${LABELS[status]}</span>`,
    `<time>${durationText(milliseconds)}</time></div>`,
    anchor === undefined ? block(linesIn(output)) : '',
    '</li>',
  ].join('');
}

function nameOf(test: TestResult): string {
  const groups = test.path.slice(0, -1).map((group) => `${escapeMarkup(printable(group))} › `);
  const own = escapeMarkup(titleOf({ ...test, path: test.path.slice(-1) }));
  return groups.length === 0 ? own : `<span class="faint">${groups.join('')}</span>${own}`;
}

/** A browser drops the first line feed after the tag. */
function block(lines: readonly string[]): string {
  return lines.length === 0 ? '' : `<pre>\n${escapeMarkup(lines.join('\n'))}</pre>`;
}

function section(heading: string, markup: string): string {
  return markup === '' ? '' : `<h4>${heading}</h4>${markup}`;
}
