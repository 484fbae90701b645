import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import {
  DefinitionRequest,
  DocumentHighlightRequest,
  type Location,
  ReferencesRequest,
} from 'vscode-languageserver';
import { Client, marked } from './client.ts';

/** In each workspace, the marked ranges are all the references of the name at the caret. */
const WORKSPACES: Record<string, Record<string, string>> = {
  'a local and its upvalue': {
    a: 'local «x» = "😀" print(«‸x») function f() «x» = 2 local x = «x» return x end',
  },
  'a parameter': { a: '---@param «n» integer\nlocal function f(«n») return «n‸» end' },
  'a label': { a: 'do goto «‸out» ::«out»:: end do ::out:: end' },
  'a global': { a: '«Total» = 1', b: 'print(«‸Total», _G.«Total», t.Total) local Total' },
  'a field in every spelling': { a: 'local t, u = { «f» = 1 }, { f = 2 } t.«‸f» = t["«f»"] + u.f' },
  'a function of a module': {
    a: 'local M = {} function M.«run»() end return M',
    b: 'local m = require "a" m.«‸run»() require("a").«run»() local other = { run = 1 }',
  },
  'a module with an unclosed block': {
    a: 'local M = {}\nfunction M.«run»()\n  if x then\nend\nreturn M',
    b: 'local m = require "a" m.«‸run»(',
  },
  'a method and its override': {
    a: `local A = {} A.__index = A
        function A.new() return setmetatable({}, A) end
        function A:«draw»() self:«draw»() end return A`,
    b: `local A = require "a" A.new():«‸draw»()
        local B = setmetatable({}, { __index = A }) function B:«draw»() end`,
  },
  'a field of instances': {
    a: `local A = {} A.__index = A
        function A.new() local self = setmetatable({ «size» = 0 }, A) self.«size» = 1 return self end
        function A:get() return self.«‸size» end`,
  },
  'a class from a call': { a: 'local A = class() function A:«m»() end function A:n() self:«‸m»() end' },
  'a declared field': {
    a: '---@class P\n---@field «x» number\n\n---@param p P\nlocal function f(p) return p.«‸x» end',
  },
};

for (const [title, fixtures] of Object.entries(WORKSPACES)) {
  test(`finds the definition and references of ${title}`, async (context) => {
    const files = Object.entries(fixtures).map(([name, text]) => ({ name: `${name}.lua`, ...marked(text) }));
    const client = await Client.start({ files: Object.fromEntries(files.map((f) => [f.name, f.text])) });
    context.after(() => client.stop());
    const { name, position } = files.find((file) => file.position !== undefined)!;
    const expected = files.flatMap((f) => f.ranges.map((range) => ({ uri: client.uri(f.name), range })));
    const at = client.at(name, position);
    const found = await client.request(ReferencesRequest.type, {
      ...at,
      context: { includeDeclaration: true },
    });
    assert.deepEqual(new Set(found), new Set(expected));
    const [definition] = (await client.request(DefinitionRequest.type, at)) as Location[];
    assert.ok(expected.some((location) => JSON.stringify(location) === JSON.stringify(definition)));
  });
}

let client: Client;
before(async () => {
  const capabilities = { textDocument: { definition: { linkSupport: true } } };
  client = await Client.start({ files: { 'lib/m.lua': 'return { f = 1 }' }, capabilities });
});
after(() => client.stop());

async function openAt(fixture: string) {
  const { text, position, ranges } = marked(fixture);
  await client.open('main.lua', text);
  return { at: client.at('main.lua', position), ranges };
}

test('links a require string to its file', async () => {
  const { at, ranges } = await openAt('local m = require(«"lib‸.m"»)');
  const start = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };
  assert.deepEqual(await client.request(DefinitionRequest.type, at), [
    {
      originSelectionRange: ranges[0],
      targetUri: client.uri('lib/m.lua'),
      targetRange: start,
      targetSelectionRange: start,
    },
  ]);
});

test('leaves the declaration out on request', async () => {
  const { at, ranges } = await openAt('print(require("lib.m").«‸f»)');
  const found = await client.request(ReferencesRequest.type, {
    ...at,
    context: { includeDeclaration: false },
  });
  assert.deepEqual(found, [{ uri: client.uri('main.lua'), range: ranges[0] }]);
});

test('highlights reads and writes apart', async () => {
  const { at, ranges } = await openAt('local «x» «‸x» = «x» + ');
  assert.deepEqual(
    await client.request(DocumentHighlightRequest.type, at),
    [3, 3, 2].map((kind, index) => ({ range: ranges[index], kind })),
  );
});
