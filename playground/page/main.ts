/** Joins the page's controls to the editor and the two workers. */
import type { Diagnostic } from '../../src/check/index.ts';
import { createEditor } from './editor.ts';
import { EXAMPLES } from './examples.ts';
import type { Analysis } from './protocol.ts';
import { Runner } from './runner.ts';

const MAX_LISTED_PROBLEMS = 100;

function element<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

const analyser = new Worker('analysis-worker.js', { type: 'module' });
const editor = createEditor(element('editor'), diagnose);
const examples = element<HTMLSelectElement>('examples');
const runner = new Runner({
  output: element('output'),
  status: element('status'),
  stopButton: element('stop'),
});

function analyse(source: string): Promise<Analysis> {
  const { port1, port2 } = new MessageChannel();
  analyser.postMessage(source, [port2]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }: MessageEvent<Analysis>): void => {
      port1.close();
      resolve(data);
    };
  });
}

function problemRow({ line, column, severity, message, start, end }: Diagnostic): HTMLElement {
  const row = document.createElement('button');
  row.className = severity;
  row.textContent = `${line}:${column} ${severity}: ${message}`;
  row.onclick = (): void => {
    editor.dispatch({ selection: { anchor: start, head: end }, scrollIntoView: true });
    editor.focus();
  };
  return row;
}

async function diagnose(source: string): Promise<readonly Diagnostic[]> {
  const { diagnostics, bytecode, javaScript } = await analyse(source);
  element('bytecode').textContent = bytecode;
  element('javascript').textContent = javaScript;
  element('problems').replaceChildren(...diagnostics.slice(0, MAX_LISTED_PROBLEMS).map(problemRow));
  element('problem-count').textContent =
    `${diagnostics.length || 'No'} problem${diagnostics.length === 1 ? '' : 's'}`;
  return diagnostics;
}

function openExample(): void {
  runner.clear();
  editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: EXAMPLES[examples.value] } });
}

function run(): void {
  runner.run(editor.state.doc.toString());
}

function runOnShortcut(event: KeyboardEvent): void {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  run();
}

examples.append(...Object.keys(EXAMPLES).map((title) => new Option(title)));
examples.onchange = openExample;
element('run').onclick = run;
element('stop').onclick = (): void => runner.stop();
// Captured, since CodeMirror would take the same keys to insert a line.
addEventListener('keydown', runOnShortcut, { capture: true });
openExample();
