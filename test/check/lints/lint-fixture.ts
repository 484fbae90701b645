// A fixture marks each finding with a comment under its first line: `--   ^^^ warning[code]`.

import assert from 'node:assert/strict';
import { LINT_CODES } from '../../../src/check/lints/codes.ts';
import { Source } from '../../../src/syntax/source.ts';
import { projectOf } from '../memory-project.ts';

const MARKER = /^(\s*--\s*)(\^+) (\w+\[[a-z-]+\])$/;

export function findingsOf(text: string, presets: string[] = [], readOnlyGlobals: string[] = []) {
  const severities = { 'redefined-local': 'hint', 'shadowed-local': 'hint' };
  const project = projectOf({
    '/ravic.json': JSON.stringify({ presets, readOnlyGlobals, severities }),
    '/main.lua': text,
  });
  return project.findingsOf('/main.lua')!.filter(({ code }) => code in LINT_CODES);
}

/** The codes that are on by default, in the order of the text. */
export function codesOf(text: string, presets: string[] = []): string[] {
  return findingsOf(text, presets)
    .map(({ code }) => code)
    .filter((code) => LINT_CODES[code].severity !== 'off');
}

/** Asserts that exactly the marked findings are reported, codes that are off included. */
export function assertMarkedLints(text: string): void {
  const marked: string[] = [];
  let codeLine = 0;
  for (const [index, line] of text.split('\n').entries()) {
    const match = MARKER.exec(line);
    if (match === null) codeLine = index + 1;
    else marked.push(`${codeLine}:${match[1].length} ${match[2]} ${match[3]}`);
  }
  const source = new Source(text);
  const reported = findingsOf(text).map(({ range, code }) => {
    const line = source.lineAt(range.start);
    const column = range.start - source.lineStart(line);
    const width = Math.min(range.end - range.start, source.lineText(line).length - column);
    return `${line}:${column} ${'^'.repeat(width)} ${LINT_CODES[code].severity}[${code}]`;
  });
  assert.deepEqual(reported, marked);
}
