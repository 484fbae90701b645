// A fixture marks each finding with a comment under the line: `--   ^^^ error[code]`.
// A line `-- module: name` starts another file, which later ones can require.

import assert from 'node:assert/strict';
import { INFERENCE_CODES, type InferenceCode } from '../../../src/check/inference/codes.ts';
import { infer, type Summary } from '../../../src/check/inference/index.ts';
import { parse } from '../../../src/syntax/parse.ts';
import { Source } from '../../../src/syntax/source.ts';
import { resolve } from '../../../src/types/resolve.ts';

const MARKER = /^(\s*--\s*)(\^+) (\w+\[[a-z-]+\])$/;
const ENVIRONMENT = { presets: [], globals: new Set<string>(), readOnlyGlobals: new Set<string>() };

export function inferText(text: string, path = 'main', summaries = new Map<string, Summary>()) {
  const source = new Source(text);
  const { chunk, diagnostics } = parse(source);
  const { resolution } = resolve(chunk, source);
  const file = { path, source, chunk, resolution, hasSyntaxErrors: diagnostics.length > 0 };
  const metas = [...summaries.values()].filter(({ isMeta }) => isMeta);
  const modules = { summaryOf: (name: string) => summaries.get(name), metaSummaries: () => metas };
  return { file, ...infer(file, ENVIRONMENT, modules) };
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
  const summaries = new Map<string, Summary>();
  for (const text of fixture.split(/^(?=-- module: )/m)) {
    const name = /^-- module: (\S+)/.exec(text)?.[1] ?? 'main';
    const { file, findings, summary } = inferText(text, name, summaries);
    assert.ok(!file.hasSyntaxErrors);
    summaries.set(name, summary);
    const reported = findings.map(({ code, range: { start, end } }) => {
      const line = file.source.lineAt(start);
      const { severity } = INFERENCE_CODES[code as InferenceCode];
      return `${line}:${start - file.source.lineStart(line)}+${end - start} ${severity}[${code}]`;
    });
    assert.deepEqual(reported, markedFindings(text));
  }
}
