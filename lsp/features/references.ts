/** Definition, references and highlights. */
import {
  type CancellationToken,
  DefinitionRequest,
  DocumentHighlightKind,
  DocumentHighlightRequest,
  type Location,
  type LocationLink,
  ReferencesRequest,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import type { Span } from '../../src/syntax/tree.ts';
import type { Document, Feature, FeatureServer } from '../server/feature.ts';
import type { Occurrence } from './occurrences.ts';
import {
  byDocument,
  isDefining,
  occurrencesIn,
  referencesOf,
  type Subject,
  subjectAt,
} from './symbol-search.ts';
import { requiredString } from '../../src/check/declarations/idioms.ts';
import { pathTo } from '../../src/syntax/visit.ts';

const HIGHLIGHT_KINDS: Record<Occurrence['role'], DocumentHighlightKind> = {
  declaration: DocumentHighlightKind.Write,
  write: DocumentHighlightKind.Write,
  read: DocumentHighlightKind.Read,
  mention: DocumentHighlightKind.Text,
};

function linkTo(target: Document, span: Span, origin: Document, from: Span): LocationLink {
  const range = target.rangeOf(span);
  return {
    originSelectionRange: origin.rangeOf(from),
    targetUri: target.uri,
    targetRange: range,
    targetSelectionRange: range,
  };
}

function moduleLinkAt(server: FeatureServer, params: TextDocumentPositionParams): LocationLink[] {
  const document = server.document(params.textDocument.uri);
  if (document === undefined) return [];
  const nodes = pathTo(document.analysis.file.chunk, document.offsetAt(params.position));
  const call = nodes.at(-2);
  const name = call?.kind === 'Call' ? requiredString(call) : undefined;
  if (name === undefined || name !== nodes.at(-1)) return [];
  const path = server.project.resolveModule(name.value, document.path);
  const target = path === undefined ? undefined : server.documentAt(path);
  return target === undefined ? [] : [linkTo(target, { start: 0, end: 0 }, document, name)];
}

/** The declaration that inference found needs no search. Without one, every assignment may be the definition. */
async function definitionsOf(
  server: FeatureServer,
  token: CancellationToken,
  subject: Subject,
): Promise<Occurrence[]> {
  const { declaredAt, isLibrary } = subject.occurrence;
  if (isLibrary) return subject.nearby.filter(isDefining);
  const document = declaredAt && server.documentAt(declaredAt.path);
  if (declaredAt !== undefined && document !== undefined) {
    const { start, end } = declaredAt.range;
    const declaration = occurrencesIn(server, document, subject.name).find(
      ({ range }) => start <= range.start && range.end <= end,
    );
    if (declaration !== undefined) return [declaration];
  }
  return (await referencesOf(server, token, subject)).filter(isDefining);
}

async function definitionLinks(
  server: FeatureServer,
  params: TextDocumentPositionParams,
  token: CancellationToken,
): Promise<LocationLink[]> {
  const subject = subjectAt(server, params);
  if (subject === undefined) return moduleLinkAt(server, params);
  return byDocument(server, await definitionsOf(server, token, subject)).flatMap(([target, found]) =>
    found.map(({ range }) => linkTo(target, range, subject.document, subject.occurrence.range)),
  );
}

/** The implicit `self` is declared nowhere in the text. */
function isWritten({ range }: Occurrence): boolean {
  return range.start < range.end;
}

export const DEFINITION: Feature = {
  capabilities: () => ({ definitionProvider: true }),
  register(server): void {
    server.handle(DefinitionRequest.type, async (params, token) => {
      const links = await definitionLinks(server, params, token);
      if (server.client.textDocument?.definition?.linkSupport) return links;
      return links.map((link): Location => ({ uri: link.targetUri, range: link.targetRange }));
    });
  },
};

export const REFERENCES: Feature = {
  capabilities: () => ({ referencesProvider: true, documentHighlightProvider: true }),
  register(server): void {
    server.handle(ReferencesRequest.type, async (params, token) => {
      const subject = subjectAt(server, params);
      if (subject === undefined) return [];
      const all = await referencesOf(server, token, subject);
      const declarations = params.context.includeDeclaration ? [] : declarationsAmong(all);
      const wanted = all.filter((one) => isWritten(one) && !declarations.includes(one));
      return byDocument(server, wanted).flatMap(([document, found]) =>
        found.map(({ range }) => ({ uri: document.uri, range: document.rangeOf(range) })),
      );
    });
    server.handle(DocumentHighlightRequest.type, (params) => {
      const subject = subjectAt(server, params);
      if (subject === undefined) return [];
      return subject.nearby
        .filter(isWritten)
        .map(({ range, role }) => ({ range: subject.document.rangeOf(range), kind: HIGHLIGHT_KINDS[role] }));
    });
  },
};

/** Of the assignments to a field or a global, only the first declares it. */
function declarationsAmong(occurrences: readonly Occurrence[]): Occurrence[] {
  const declared = occurrences.filter(
    ({ role, path, range, declaredAt }) =>
      role === 'declaration' ||
      (declaredAt?.path === path &&
        declaredAt.range.start <= range.start &&
        range.end <= declaredAt.range.end),
  );
  return declared.length > 0 ? declared : occurrences.filter(isDefining).slice(0, 1);
}
