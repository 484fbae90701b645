// A fixture marks each finding with a comment under the line: `--   ^^^ error[code]`.
// A line `-- module: name` starts another file of the project, and `-- settings: {...}` gives its `ravic.json`.

import assert from 'node:assert/strict';
import { INFERENCE_CODES } from '../../../src/check/inference/codes.ts';
import { Source } from '../../../src/syntax/source.ts';
import { projectOf } from '../memory-project.ts';

const MARKER = /^(\s*--\s*)(\^+) (\w+\[[a-z-]+\])$/;

/** The findings about types in one text. */
export function typeFindings(text: string, settings = {}) {
  const project = projectOf({ '/ravic.json': JSON.stringify(settings), '/main.lua': text });
  return project.findingsOf('/main.lua')!.filter(({ code }) => code in INFERENCE_CODES);
}

function markedFindings(text: string): string[] {
  let codeLine = 0;
  return text.split('\n').flatMap((line, index) => {
    const match = MARKER.exec(line);
    if (match === null) codeLine = index + 1;
    return match === null ? [] : [`${codeLine}:${match[1].length}+${match[2].length} ${match[3]}`];
  });
}

export function assertMarkedFindings(fixture: string): void {
  const settings = /^-- settings: (.*)/m.exec(fixture)?.[1] ?? '{}';
  const modules = fixture
    .split(/^(?=-- module: )/m)
    .map((text) => [`/${/^-- module: (\S+)/.exec(text)?.[1] ?? 'main'}.lua`, text]);
  const project = projectOf({ '/ravic.json': settings, ...Object.fromEntries(modules) });
  for (const [path, text] of modules) {
    const source = new Source(text);
    const findings = project
      .findingsOf(path)!
      .filter(
        ({ code, severity }) =>
          code in INFERENCE_CODES || code === 'unsupported-feature' || severity === 'error',
      );
    const reported = findings.map(({ code, severity, range: { start, end } }) => {
      const line = source.lineAt(start);
      const column = start - source.lineStart(line);
      return `${line}:${column}+${Math.min(end - start, source.lineText(line).length - column)} ${severity}[${code}]`;
    });
    assert.deepEqual(
      reported,
      markedFindings(text),
      `${path}\n${findings.map(({ message }, at) => `${reported[at]} ${message}`).join('\n')}`,
    );
  }
}
