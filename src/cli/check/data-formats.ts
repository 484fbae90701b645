/** The formats that programs read: JSON, SARIF 2.1.0 and GitHub's workflow commands. */
import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../package.json';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { CATALOGUE } from '../../check/catalogue.ts';
import type { Source } from '../../syntax/source.ts';
import type { Span } from '../../syntax/tree.ts';
import { fullMessage, regionOf, type Report } from './report.ts';

const SARIF_SCHEMA =
  'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const SARIF_LEVELS = { error: 'error', warning: 'warning', hint: 'note' } as const;
const GITHUB_LEVELS = { error: 'error', warning: 'warning', hint: 'notice' } as const;

/** One finding on each line. */
export function renderJson(reports: readonly Report[]): string {
  const rows = reports.map(({ file, source, finding }) => {
    const { severity, code, range } = finding;
    return JSON.stringify({
      file,
      ...regionOf(source, range),
      severity,
      code,
      message: fullMessage(finding),
    });
  });
  return rows.length === 0 ? '[]\n' : `[\n  ${rows.join(',\n  ')}\n]\n`;
}

function sarifLocation(file: string, source: Source, range: Span): object {
  const { line, column, endLine, endColumn } = regionOf(source, range);
  const uri = isAbsolute(file)
    ? pathToFileURL(file).href
    : file.replaceAll(sep, '/').split('/').map(encodeURIComponent).join('/');
  return { artifactLocation: { uri }, region: { startLine: line, startColumn: column, endLine, endColumn } };
}

export function renderSarif(reports: readonly Report[]): string {
  const codes = [...new Set(reports.map(({ finding }) => finding.code))].sort();
  const rules = codes.map((id) => ({ id, fullDescription: { text: CATALOGUE.get(id)?.explanation ?? id } }));
  const results = reports.map(({ file, source, finding, notes }) => ({
    ruleId: finding.code,
    ruleIndex: codes.indexOf(finding.code),
    level: SARIF_LEVELS[finding.severity],
    message: { text: fullMessage(finding) },
    locations: [{ physicalLocation: sarifLocation(file, source, finding.range) }],
    relatedLocations: notes.map((note, id) => ({
      id,
      physicalLocation: sarifLocation(note.file, note.source, note.range),
      message: { text: decodeText(note.message) },
    })),
  }));
  const run = {
    tool: { driver: { name: 'ravic', version, rules } },
    columnKind: 'unicodeCodePoints',
    results,
  };
  return `${JSON.stringify({ $schema: SARIF_SCHEMA, version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
}

/** With its line breaks escaped, no text from a source or a path can start a command of its own. */
function githubText(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent).replace(/(?!\t)\p{Cc}/gu, '\ufffd');
}

export function renderGithub({ file, source, finding }: Report): string {
  const { line, column, endLine, endColumn } = regionOf(source, finding.range);
  const path = githubText(file.replaceAll(sep, '/')).replace(/[:,]/g, encodeURIComponent);
  // GitHub takes columns only for a range within one line.
  const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : '';
  const properties = `file=${path},line=${line}${columns},endLine=${endLine},title=${finding.code}`;
  return `::${GITHUB_LEVELS[finding.severity]} ${properties}::${githubText(fullMessage(finding))}\n`;
}
