import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, test } from 'node:test';
import {
  type DocumentSymbol,
  DocumentSymbolRequest,
  FoldingRangeRequest,
  LSPErrorCodes,
  type Range,
  type SemanticTokens,
  WorkspaceSymbolRequest,
} from 'vscode-languageserver';
import { Client, marked, positionIn } from './client.ts';

const tokenTypes = ['variable', 'parameter', 'function', 'method', 'property', 'type'];
const tokenModifiers = ['declaration', 'readonly', 'static', 'defaultLibrary'];

let client: Client;
before(async () => {
  client = await Client.start({
    files: { 'shapes.lua': 'local M = {} function M.drawCircle() local dc end function M.dc() end return M' },
    capabilities: {
      textDocument: {
        documentSymbol: { hierarchicalDocumentSymbolSupport: true },
        semanticTokens: { tokenTypes, tokenModifiers, formats: ['relative'], requests: {} },
      },
    },
  });
});
after(() => client.stop());

async function open(text: string) {
  await client.open('main.lua', text);
  return { textDocument: { uri: client.uri('main.lua') } };
}

function namesOf(symbols: DocumentSymbol[]): string {
  return symbols
    .map(({ name, children }) => name + (children?.length ? `[${namesOf(children)}]` : ''))
    .join(' ');
}

async function tokensOf(text: string, range?: Range) {
  const method = `textDocument/semanticTokens/${range ? 'range' : 'full'}`;
  const { data } = await client.request<SemanticTokens>(method, { ...(await open(text)), range });
  const tokens = [];
  for (let at = 0, column = 0; at < data.length; at += 5) {
    column += data[at + 1];
    const modifiers = tokenModifiers.filter((_, bit) => data[at + 4] & (1 << bit));
    tokens.push(
      [text.slice(column, column + data[at + 2]), tokenTypes[data[at + 3]], ...modifiers].join(' '),
    );
  }
  return tokens;
}

test('nests symbols, in an unclosed function too', async () => {
  const params = await open(
    'local M = { a = { b = 1 } }\nlocal x, y\nx = 1\nG = 2\nfunction M:m(p)\n  local z = p.',
  );
  const symbols = (await client.request(DocumentSymbolRequest.type, params)) as DocumentSymbol[];
  assert.equal(namesOf(symbols), 'M[a[b]] x y G M:m[z]');
});

test('finds workspace symbols by their letters, best first, and follows edits', async () => {
  const search = async () =>
    (await client.request(WorkspaceSymbolRequest.type, { query: 'DC' }))!.map((s) => s.name);
  await open('');
  assert.deepEqual(await search(), ['M.dc', 'M.drawCircle']);
  await client.change('main.lua', 'function dcode() end');
  assert.deepEqual(await search(), ['M.dc', 'dcode', 'M.drawCircle']);
});

test('classifies names', async () => {
  assert.deepEqual(await tokensOf('local k <const> = "😀" function G:m(p: integer) math.abs(p, k.n) p:f('), [
    'k variable declaration readonly',
    'G variable static',
    'm method declaration',
    'p parameter declaration',
    'integer type',
    'math variable static defaultLibrary',
    'abs function defaultLibrary',
    'p parameter',
    'k variable readonly',
    'n property',
    'p parameter',
    'f method',
  ]);
});

test('classifies only a range', async () => {
  const { text, ranges } = marked('local function f(p) «return p» end f()');
  assert.deepEqual(await tokensOf(text, ranges[0]), ['p parameter']);
});

test('folds blocks, branches, tables, strings, comments and regions', async () => {
  const text = `--region r
    -- one
    -- two
    if a then
      t = {
        [[
        text
        ]],
      }
    elseif b then
      f()
    else
      -- nothing else
      f()
    end
    --endregion
    function f()
      g()`;
  const folds = await client.request(FoldingRangeRequest.type, await open(text));
  assert.deepEqual(
    folds!.map(({ startLine, endLine, kind }) => `${startLine}-${endLine}${kind ?? ''}`),
    ['0-15region', '1-2comment', '3-8', '4-7', '5-6', '9-10', '11-13', '16-17'],
  );
});

test('answers anywhere in a file that is cut short, and in very long chains', async () => {
  const whole = readFileSync(new URL('../../examples/tour.ravi', import.meta.url), 'utf8');
  const cuts = Array.from({ length: 40 }, (_, index) => whole.slice(0, (whole.length * (index + 1)) / 40));
  for (const text of [...cuts, `local a = a${'.b'.repeat(20_000)}`, `x = ${'{a='.repeat(500)}`]) {
    const params = await open(text);
    for (const method of ['documentSymbol', 'foldingRange', 'semanticTokens/full'])
      await client.request(`textDocument/${method}`, params);
    for (const offset of [text.length, text.length - 7, text.length >> 1]) {
      const at = { ...params, position: positionIn(text, offset), context: {}, newName: 'fresh' };
      for (const method of ['definition', 'references', 'documentHighlight'])
        await client.request(`textDocument/${method}`, at);
      await client
        .request('textDocument/rename', at)
        .catch(({ code, message }) => assert.equal(code, LSPErrorCodes.RequestFailed, message));
    }
  }
});
