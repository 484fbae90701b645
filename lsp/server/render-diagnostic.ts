/** Findings and configuration problems in the protocol's terms. */
import {
  type ClientCapabilities,
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type Location,
} from 'vscode-languageserver';
import { decodeText } from '../../runtime/values/bytes.ts';
import { CATALOGUE } from '../../src/check/catalogue.ts';
import type { Note, Severity } from '../../src/check/finding.ts';
import type { RatedFinding } from '../../src/check/project/project.ts';
import type { ConfigurationProblem } from '../../src/check/settings/configuration.ts';
import type { Document } from './document.ts';
import { LineIndex } from './line-index.ts';

const SOURCE = 'ravic';
const SEVERITIES: Readonly<Record<Severity, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

export interface Audience {
  readonly client: ClientCapabilities;
  documentAt(path: string): Document | undefined;
}

/** The message is that of `ravic check --format json`. A note that cannot be a related location is added to it. */
export function renderFinding(finding: RatedFinding, document: Document, audience: Audience): Diagnostic {
  const { suggestion } = finding;
  const support = audience.client.textDocument?.publishDiagnostics;
  const locate = ({ path, range }: Note): Location | undefined => {
    const home = path === undefined ? document : audience.documentAt(path);
    return home && { uri: home.uri, range: home.rangeOf(range) };
  };
  const diagnostic: Diagnostic = {
    range: document.rangeOf(finding.range),
    severity: SEVERITIES[finding.severity],
    code: finding.code,
    source: SOURCE,
    message: decodeText(suggestion ? `${finding.message}; ${suggestion.message}` : finding.message),
  };
  for (const note of finding.notes ?? []) {
    const location = support?.relatedInformation ? locate(note) : undefined;
    const message = decodeText(note.message);
    if (location === undefined) diagnostic.message += `\nnote: ${message}`;
    else (diagnostic.relatedInformation ??= []).push({ location, message });
  }
  const canFade = support?.tagSupport?.valueSet?.includes(DiagnosticTag.Unnecessary);
  if (canFade && CATALOGUE.get(finding.code)?.isUnnecessary) diagnostic.tags = [DiagnosticTag.Unnecessary];
  return diagnostic;
}

/** A problem has only a start, in the UTF-16 columns of the JSON parser. It covers the string or word there. */
export function renderProblem(
  { line, column, message }: ConfigurationProblem,
  document: Document,
): Diagnostic {
  const start = new LineIndex(document.text, 'utf-16').offsetAt({ line: line - 1, character: column - 1 });
  const length = /^(?:"[^"\r\n]*"|\w+|[!-~])?/.exec(document.text.slice(start))?.[0].length ?? 0;
  const range = document.rangeOf({ start, end: start + length });
  return { range, severity: DiagnosticSeverity.Error, source: SOURCE, message };
}
