/** What the client has been told is wrong, and how it is told: pushed, or pulled if it can pull. */
import { createHash } from 'node:crypto';
import {
  type ClientCapabilities,
  type Diagnostic,
  DiagnosticRefreshRequest,
  type DocumentDiagnosticParams,
  type DocumentDiagnosticReport,
  PublishDiagnosticsNotification,
  type WorkspaceDiagnosticParams,
  type WorkspaceDiagnosticReport,
  type WorkspaceDocumentDiagnosticReport,
} from 'vscode-languageserver';
import { remembered } from '../../src/check/project/remembered.ts';
import { isSettingsFile } from '../../src/check/settings/file-names.ts';
import type { Channel } from './channel.ts';
import type { Document } from './document.ts';
import { type Audience, renderFinding, renderProblem } from './render-diagnostic.ts';
import type { Workspace } from './workspace.ts';

interface Report {
  readonly uri: string;
  readonly version: number | null;
  readonly items: Diagnostic[];
  /** Equal for equal items. */
  readonly resultId: string;
}

function reportOf({ uri, version }: Pick<Report, 'uri' | 'version'>, items: Diagnostic[]): Report {
  return {
    uri,
    version,
    items,
    resultId: createHash('sha256').update(JSON.stringify(items)).digest('base64'),
  };
}

const EMPTY = reportOf({ uri: '', version: null }, []);

function answerWith({ items, resultId }: Report, previousId: string | undefined): DocumentDiagnosticReport {
  return resultId === previousId ? { kind: 'unchanged', resultId } : { kind: 'full', resultId, items };
}

export class Diagnostics {
  readonly isPulled: boolean;
  /** By path. A closed file with nothing to report has none. */
  private readonly reports = new Map<string, Report>();
  private readonly audience: Audience;
  private faultySettings = new Set<string>();
  private hasNews = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly channel: Channel,
    private readonly client: ClientCapabilities,
  ) {
    this.isPulled = client.textDocument?.diagnostic !== undefined;
    this.audience = { client, documentAt: (path): Document | undefined => workspace.documentAt(path) };
  }

  update(path: string): void {
    const document = this.workspace.documentAt(path);
    if (document === undefined) this.withdraw(path);
    else this.record(path, this.check(document));
  }

  withdraw(path: string): void {
    const uri = this.reports.get(path)?.uri;
    if (uri !== undefined) this.record(path, { ...EMPTY, uri });
  }

  /** Once all is checked: reports on the settings files of each of these files. */
  conclude(paths: readonly string[]): void {
    const configurations = [...new Set(paths.map((path) => this.workspace.project.configurationOf(path)))];
    const faults = new Set(configurations.flatMap(({ problems, warnings }) => [...problems, ...warnings]));
    const faulty = new Map<string, { document: Document; items: Diagnostic[] }>();
    for (const fault of faults) {
      const document = this.workspace.documentAt(fault.path);
      if (document === undefined) continue;
      const item =
        'finding' in fault
          ? renderFinding(fault.finding, document, this.audience)
          : renderProblem(fault, document);
      remembered(faulty, fault.path, () => ({ document, items: [] })).items.push(item);
    }
    for (const [path, { document, items }] of faulty) this.record(path, reportOf(document, items));
    for (const path of this.faultySettings) if (!faulty.has(path)) this.withdraw(path);
    this.faultySettings = new Set(faulty.keys());
    this.askForPull();
  }

  /** If diagnostics changed that a pulling client has no reason of its own to ask for. */
  askForPull(): void {
    if (!this.hasNews || !this.client.workspace?.diagnostics?.refreshSupport) return;
    this.hasNews = false;
    void this.channel.attempt((connection) => connection.sendRequest(DiagnosticRefreshRequest.type));
  }

  pullDocument({ textDocument, previousResultId }: DocumentDiagnosticParams): DocumentDiagnosticReport {
    const document = this.workspace.document(textDocument.uri);
    if (document === undefined || isSettingsFile(document.path)) return answerWith(EMPTY, previousResultId);
    const report = this.check(document);
    // Whether a later change in another file is news depends on what the client has seen of this version.
    if (this.workspace.isOpen(document.path)) this.record(document.path, report);
    return answerWith(report, previousResultId);
  }

  /** Leaves out the open files, which the client pulls one by one, and clean files that it has not heard of. */
  pullWorkspace({ previousResultIds }: WorkspaceDiagnosticParams): WorkspaceDiagnosticReport {
    const known = new Map(previousResultIds.map((id) => [this.workspace.pathOf(id.uri) ?? id.uri, id]));
    const items: WorkspaceDocumentDiagnosticReport[] = [];
    for (const path of new Set([...this.reports.keys(), ...known.keys()])) {
      if (this.workspace.isOpen(path) || isSettingsFile(path)) continue;
      const report = this.reports.get(path) ?? EMPTY;
      const previous = known.get(path);
      items.push({ uri: previous?.uri ?? report.uri, version: null, ...answerWith(report, previous?.value) });
    }
    return { items };
  }

  /** An open file's tree is kept, so that the requests that follow an edit share its one analysis. */
  private check(document: Document): Report {
    const isOpen = this.workspace.isOpen(document.path);
    const findings = isOpen ? document.analysis.findings : this.workspace.project.findingsOf(document.path);
    const items = (findings ?? []).map((finding) => renderFinding(finding, document, this.audience));
    return reportOf(document, items);
  }

  private record(path: string, report: Report): void {
    const former = this.reports.get(path);
    if (report.version === null && report.items.length === 0) this.reports.delete(path);
    else this.reports.set(path, report);
    const differs = report.resultId !== (former ?? EMPTY).resultId;
    const isNewVersion = report.version !== (former ?? EMPTY).version;
    // A client pulls only for the languages that it gives the server, so settings files are always pushed.
    if (this.isPulled && !isSettingsFile(path)) {
      this.hasNews ||= report.version === null ? differs || isNewVersion : differs && !isNewVersion;
      return;
    }
    const hasMoved = former !== undefined && former.uri !== report.uri;
    if (hasMoved) this.push({ ...EMPTY, uri: former.uri });
    if (differs || isNewVersion || hasMoved) this.push(report);
  }

  private push({ uri, version, items }: Report): void {
    const isVersioned = version !== null && this.client.textDocument?.publishDiagnostics?.versionSupport;
    const params = { uri, diagnostics: items, ...(isVersioned ? { version } : {}) };
    this.channel.notify(PublishDiagnosticsNotification.type, params);
  }
}
