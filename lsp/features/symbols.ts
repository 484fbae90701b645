/** Document and workspace symbols. */
import {
  type CancellationToken,
  type DocumentSymbol,
  DocumentSymbolRequest,
  type SymbolInformation,
  SymbolKind,
  WorkspaceSymbolRequest,
} from 'vscode-languageserver';
import { parse } from '../../src/syntax/parse.ts';
import { Source } from '../../src/syntax/source.ts';
import type { Document, Feature, FeatureServer } from '../server/feature.ts';
import { type OutlineEntry, outlineOf } from './outline.ts';

/** An editor asks again as the query grows, and shows only the first few. */
const MAX_WORKSPACE_SYMBOLS = 256;

interface IndexedFile {
  readonly text: string;
  readonly symbols: readonly SymbolInformation[];
}

/** A client that lists no kinds knows all those that an outline has. */
function supported(kind: SymbolKind, kinds: readonly SymbolKind[] | undefined): SymbolKind {
  if (kinds === undefined || kinds.includes(kind)) return kind;
  return kind === SymbolKind.Method ? SymbolKind.Function : SymbolKind.Variable;
}

function nested(document: Document, entry: OutlineEntry, kinds: SymbolKind[] | undefined): DocumentSymbol {
  return {
    name: entry.name,
    detail: entry.detail,
    kind: supported(entry.kind, kinds),
    range: document.rangeOf(entry.span),
    selectionRange: document.rangeOf(entry.nameSpan),
    children: entry.children.map((child) => nested(document, child, kinds)),
  };
}

function flattened(entries: readonly OutlineEntry[], parent?: OutlineEntry): [OutlineEntry, OutlineEntry?][] {
  return entries.flatMap((entry) => [[entry, parent], ...flattened(entry.children, entry)]);
}

function informationOf(
  document: Document,
  [{ name, kind, span }, parent]: [OutlineEntry, OutlineEntry?],
  kinds: SymbolKind[] | undefined,
): SymbolInformation {
  const location = { uri: document.uri, range: document.rangeOf(span) };
  return { name, kind: supported(kind, kinds), location, containerName: parent?.name };
}

/** Lower is better; nothing unless the name has the query's letters in order. Both are in lower case. */
function rankOf(name: string, query: string): number | undefined {
  let at = 0;
  for (const letter of query) {
    at = name.indexOf(letter, at) + 1;
    if (at === 0) return undefined;
  }
  const last = name.slice(Math.max(name.lastIndexOf('.'), name.lastIndexOf(':')) + 1);
  if (last === query || name === query) return 0;
  if (last.startsWith(query) || name.startsWith(query)) return 1;
  return name.includes(query) ? 2 : 3;
}

/** Keeps the symbols of each file for as long as its text is the same, and no tree. */
class WorkspaceIndex {
  private readonly files = new Map<string, IndexedFile>();

  constructor(private readonly server: FeatureServer) {}

  async search(query: string, token: CancellationToken): Promise<SymbolInformation[]> {
    const letters = query.toLowerCase().replace(/\s/g, '');
    const paths = new Set(await this.server.files());
    for (const path of this.files.keys()) if (!paths.has(path)) this.files.delete(path);
    const ranks: SymbolInformation[][] = [[], [], [], []];
    for (const path of paths) {
      await this.server.pause(token);
      for (const symbol of this.symbolsOf(path)) {
        const rank = rankOf(symbol.name.toLowerCase(), letters);
        if (rank !== undefined && ranks[rank].length < MAX_WORKSPACE_SYMBOLS) ranks[rank].push(symbol);
      }
    }
    return ranks.flat().slice(0, MAX_WORKSPACE_SYMBOLS);
  }

  private symbolsOf(path: string): readonly SymbolInformation[] {
    const known = this.files.get(path);
    if (known !== undefined && known.text === this.server.project.textOf(path)) return known.symbols;
    const document = this.server.documentAt(path);
    if (document === undefined) return [];
    const { text } = document;
    const kinds = this.server.client.workspace?.symbol?.symbolKind?.valueSet;
    // A function's variables, and the fields of the tables that it builds, would drown the rest.
    const symbols = flattened(outlineOf(parse(new Source(text)).chunk, text))
      .filter(([{ detail }, parent]) => detail !== undefined || parent?.detail === undefined)
      .map((pair) => informationOf(document, pair, kinds));
    this.files.set(path, { text, symbols });
    return symbols;
  }
}

export const SYMBOLS: Feature = {
  capabilities: () => ({ documentSymbolProvider: true, workspaceSymbolProvider: true }),
  register(server): void {
    const support = server.client.textDocument?.documentSymbol;
    const kinds = support?.symbolKind?.valueSet;
    server.handle(DocumentSymbolRequest.type, ({ textDocument }) => {
      const document = server.document(textDocument.uri);
      if (document === undefined) return [];
      const outline = outlineOf(document.analysis.file.chunk, document.text);
      return support?.hierarchicalDocumentSymbolSupport
        ? outline.map((entry) => nested(document, entry, kinds))
        : flattened(outline).map((pair) => informationOf(document, pair, kinds));
    });
    const index = new WorkspaceIndex(server);
    server.handle(WorkspaceSymbolRequest.type, ({ query }, token) => index.search(query, token));
  },
};
