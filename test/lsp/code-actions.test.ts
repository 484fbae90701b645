import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { CodeAction, TextDocumentEdit, TextEdit } from 'vscode-languageserver';
import { folderWith, ravic } from '../support/command.ts';
import { RICH, serverWith } from './assistance-client.ts';
import { marked, offsetIn } from './client.ts';

const ask = serverWith(RICH);
const askPlain = serverWith({ textDocument: RICH.textDocument });

/** The text after the first action with such a title, if there is one. */
async function applied(fixture: string, title: RegExp) {
  const action = (await ask<CodeAction[]>('codeAction', fixture)).find((found) => title.test(found.title));
  if (action === undefined) return undefined;
  const { range, newText } = (action.edit?.documentChanges?.[0] as TextDocumentEdit).edits[0] as TextEdit;
  const { text } = marked(fixture);
  return text.slice(0, offsetIn(text, range.start)) + newText + text.slice(offsetIn(text, range.end));
}

const run = (text: string) => ravic(['run', 'main.lua'], { cwd: folderWith({ 'main.lua': text }) });

test('a suggestion becomes a quick fix', async () => {
  assert.equal(await applied('print("é", string.‸uper("a"))', /^Did you/), 'print("é", string.upper("a"))');
});

test('a client without versioned edits gets plain changes', async () => {
  const [{ edit }] = await askPlain<CodeAction[]>('codeAction', 'print(string.‸uper("a"))');
  assert.deepEqual(Object.keys(edit ?? {}), ['changes']);
});

for (const fixture of [
  'local ‸a = 1',
  'print(1)\r\n  local ‸a = 1 -- why\r\n',
  'local ‸a = [[\n]]',
  'local ‸a = b -- ravic: ignore undefined-global',
]) {
  test(`a comment silences the finding in ${JSON.stringify(fixture)}`, async () => {
    const text = await applied(fixture, /^Ignore/);
    assert.ok(text);
    const { stdout, stderr } = ravic(['check', 'main.lua'], { cwd: folderWith({ 'main.lua': text }) });
    assert.doesNotMatch(stdout + stderr, /main\.lua:/);
  });
}

for (const [fixture, expected] of [
  ['local ‸n = 0\nfor _ = 1, 3 do n = n + 1 end\nprint(n)', 'n: integer ='],
  ['local a, ‸x <const> = 1, 1 / 2\nprint(a, x)', '<const>: number ='],
  ['local ‸s = "a"\ns = nil\nprint(s)', 's: string ='],
  ['local ‸t = { 1, 2 }\nprint(t[5], ravitype(t))', 't: table ='],
  ['local function ‸f(a: integer)return a * 2, a > 1 end\nprint(f(2))', '): integer, boolean return'],
]) {
  test(`an annotation leaves ${JSON.stringify(fixture)} as it runs`, async () => {
    const text = (await applied(fixture, /^Annotate/)) ?? '';
    assert.ok(text.includes(expected), text);
    assert.deepEqual(run(text), { ...run(marked(fixture).text), status: 0 });
  });
}

for (const fixture of [
  'local ‸x = 1.5\nx = 2',
  'local ‸x = 1\nlocal function f() x = x / 1 end',
  'local ‸x = 1\nlocal y\ny, x = 1',
  'local ‸x = 1\nfunction x() end',
  'local ‸x = true\nx = nil',
  'local ‸x\nx = 1',
  'local ‸x = 1\npcall(function() local s: string = x end)',
  'local ‸x = 1\ndebug.setlocal(1, 1, "a")',
  'local ‸x = math.floor(1e100)',
  'local ‸x = require("shapes.circle").sides',
  '---@param a integer\nlocal function f(a) local ‸x = a end',
  'local ‸t = {}\nt = table.intarray(1, 0)',
  'local function ‸f(n: integer) if n > 0 then return f(n - 1) end return 0 end',
  'local function ‸f(a) if a then return 1 end end',
  'local function ‸f(a) if a then return 1 else return 1.5 end end',
  'local function ‸f(...: string) return ... end',
]) {
  test(`no annotation for ${JSON.stringify(fixture)}`, async () => {
    assert.equal(await applied(fixture, /^Annotate/), undefined);
  });
}
