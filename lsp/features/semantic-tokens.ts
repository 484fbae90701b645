/** Semantic tokens, for a whole file or a range. */
import {
  type ClientCapabilities,
  type Range,
  type SemanticTokens,
  type SemanticTokensLegend,
  SemanticTokensRangeRequest,
  SemanticTokensRequest,
} from 'vscode-languageserver';
import type { Document, Feature } from '../server/feature.ts';
import { classifyNames, TOKEN_MODIFIERS, TOKEN_TYPES, type TokenType } from './name-classes.ts';

/** What to show in place of a type that the client lacks. */
const FALLBACKS: Partial<Record<TokenType, TokenType>> = {
  parameter: 'variable',
  namespace: 'variable',
  method: 'function',
};

function legendFor(client: ClientCapabilities): SemanticTokensLegend {
  const support = client.textDocument?.semanticTokens;
  return {
    tokenTypes: TOKEN_TYPES.filter((type) => support?.tokenTypes?.includes(type)),
    tokenModifiers: TOKEN_MODIFIERS.filter((modifier) => support?.tokenModifiers?.includes(modifier)),
  };
}

function tokensOf(document: Document, legend: SemanticTokensLegend, range?: Range): SemanticTokens {
  const { tokenTypes, tokenModifiers } = legend;
  const within = {
    start: range === undefined ? 0 : document.offsetAt(range.start),
    end: range === undefined ? document.text.length : document.offsetAt(range.end),
  };
  const data: number[] = [];
  let last = { line: 0, character: 0 };
  for (const { start, end, type, modifiers } of classifyNames(document.analysis, within)) {
    const typeIndex = tokenTypes.indexOf(tokenTypes.includes(type) ? type : (FALLBACKS[type] ?? type));
    if (typeIndex < 0) continue;
    let bits = 0;
    for (const modifier of modifiers)
      if (tokenModifiers.includes(modifier)) bits |= 1 << tokenModifiers.indexOf(modifier);
    const position = document.positionAt(start);
    const column = position.character - (position.line === last.line ? last.character : 0);
    // Names are ASCII, so they have the same length in every encoding.
    data.push(position.line - last.line, column, end - start, typeIndex, bits);
    last = position;
  }
  return { data };
}

export const SEMANTIC_TOKENS: Feature = {
  capabilities: (client) =>
    client.textDocument?.semanticTokens === undefined
      ? {}
      : { semanticTokensProvider: { legend: legendFor(client), full: true, range: true } },
  register(server): void {
    const legend = legendFor(server.client);
    const answer = (uri: string, range?: Range): SemanticTokens | null => {
      const document = server.document(uri);
      return document === undefined ? null : tokensOf(document, legend, range);
    };
    server.handle(SemanticTokensRequest.type, ({ textDocument }) => answer(textDocument.uri));
    server.handle(SemanticTokensRangeRequest.type, ({ textDocument, range }) =>
      answer(textDocument.uri, range),
    );
  },
};
