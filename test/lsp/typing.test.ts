/** Real files, typed one character at a time, so that every feature meets every kind of half-written code. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import type { Position, ServerCapabilities } from 'vscode-languageserver';
import { folderWith, ravic } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';
import { Client, positionIn } from './client.ts';

const FILES = ['examples/accounts.ravi', 'examples/word-count.lua', 'bench/typed/sieve.ravi'];
/** So that there are findings to compare. */
const MISTAKES = '\nlocal unused = "é"; pirnt(#5)\n';
const REQUESTS_PER_CHARACTER = 3;
const REQUESTS: readonly [keyof ServerCapabilities, string][] = [
  ['hoverProvider', 'hover'],
  ['completionProvider', 'completion'],
  ['signatureHelpProvider', 'signatureHelp'],
  ['inlayHintProvider', 'inlayHint'],
  ['codeActionProvider', 'codeAction'],
  ['definitionProvider', 'definition'],
  ['referencesProvider', 'references'],
  ['documentHighlightProvider', 'documentHighlight'],
  ['documentSymbolProvider', 'documentSymbol'],
  ['semanticTokensProvider', 'semanticTokens/full'],
  ['foldingRangeProvider', 'foldingRange'],
];
const CAPABILITIES = {
  textDocument: {
    publishDiagnostics: { relatedInformation: true },
    inlayHint: {},
    foldingRange: {},
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'refactor'] } } },
    semanticTokens: {
      requests: { full: true },
      tokenTypes: ['variable', 'function'],
      tokenModifiers: [],
      formats: ['relative'],
    },
  },
};

function ask(client: Client, name: string, method: string, position: Position) {
  const range = { start: { line: 0, character: 0 }, end: position };
  const context = { includeDeclaration: true, diagnostics: [], triggerKind: 1 };
  return client.request(`textDocument/${method}`, { ...client.at(name, position), range, context });
}

for (const path of FILES) {
  test(`typing ${path} fails no request, and ends on the findings of ravic check`, async (t) => {
    const name = basename(path);
    const text = readFileSync(join(ROOT, path), 'utf8') + MISTAKES;
    const client = await Client.start({ capabilities: CAPABILITIES });
    t.after(() => client.stop());
    const methods = REQUESTS.filter(([provider]) => client.capabilities[provider]).map(
      ([, method]) => method,
    );
    assert.ok(methods.length > 0);
    await client.open(name, '');
    let typed = '';
    let turn = 0;
    for (const character of text) {
      const start = positionIn(typed, typed.length);
      typed += character;
      await client.change(name, character, { start, end: start });
      const cursor = positionIn(typed, typed.length);
      const asked = Array.from({ length: REQUESTS_PER_CHARACTER }, () => methods[turn++ % methods.length]);
      await Promise.all(asked.map((method) => ask(client, name, method, cursor)));
    }

    const found = (await client.diagnostics(name)).map(
      ({ range: { start, end }, severity, code, message }) => ({
        file: name,
        line: start.line + 1,
        column: start.character + 1,
        endLine: end.line + 1,
        endColumn: end.character + 1,
        severity: ['error', 'warning', 'information', 'hint'][severity! - 1],
        code,
        message,
      }),
    );
    const { stdout } = ravic(['check', '--format=json', name], { cwd: folderWith({ [name]: text }) });
    assert.ok(found.length > 0);
    assert.deepEqual(found, JSON.parse(stdout));
    assert.deepEqual(
      client.received.filter(({ method }) => method === 'window/logMessage'),
      [],
    );
  });
}
