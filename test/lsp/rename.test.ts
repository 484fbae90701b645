import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { PrepareRenameRequest, RenameRequest } from 'vscode-languageserver';
import { Client, marked } from './client.ts';

const FILES = {
  'm.lua': 'local M = {} function M.run() end function M.stop() end return M',
  'other.lua': 'Taken = 1 local inner = 2 print(Shared, inner)',
};

let client: Client;
before(async () => {
  client = await Client.start({
    files: FILES,
    capabilities: {
      textDocument: { rename: { prepareSupport: true } },
      workspace: { workspaceEdit: { documentChanges: true } },
    },
  });
});
after(() => client.stop());

async function rename(fixture: string, newName: string) {
  const { text, position } = marked(fixture);
  await client.open('main.lua', text);
  return client.request(RenameRequest.type, { ...client.at('main.lua', position), newName });
}

for (const fixture of [
  '---@param «a» string\nlocal function f(«‸a») return "é😀" .. «a» end',
  'local «‸a» = 1 print(«a») do local b = 2 print(b) end',
  'local b = 1 do local «‸a» = b print(«a») end',
  'do ::b:: end do goto «‸a» ::«a»:: end',
  'local t = { «a» = 1 } local u = { b = 2 } if t["«‸a»"] then print(t.«a»',
]) {
  test(`renames ${JSON.stringify(fixture)}`, async () => {
    const { documentChanges } = (await rename(fixture, 'b'))!;
    const edits = marked(fixture).ranges.map((range) => ({ range, newText: 'b' }));
    assert.deepEqual(
      documentChanges!.map((change) => 'edits' in change && change.edits),
      [edits],
    );
  });
}

for (const [fixture, newName, message] of [
  ['local ‸a', '1x', /not a valid name/],
  ['local ‸a', 'end', /is a keyword/],
  ['local ‸a', '_ENV', /special meaning/],
  ['‸print(1)', 'b', /belongs to the library/],
  ['local s = ("x"):‸upper()', 'b', /belongs to the library/],
  ['local t = { ‸__index = 1 }', 'b', /special meaning/],
  ['function T:m() return ‸self end', 'b', /implicit parameter/],
  ['local ‸a = 1\nprint(a)', 'print', /would capture the use of 'print' on line 2/],
  ['local ‸a\ndo local b\nprint(a) end', 'b', /line 3 would be captured by the 'b' declared on line 2/],
  ['function f(‸a, b) end', 'b', /local 'b' is already declared/],
  ['::b:: do ::‸a:: end', 'b', /label 'b' is already declared/],
  ['‸Shared = 1', 'Taken', /global 'Taken' already exists, on line 1 of other.lua/],
  ['‸Shared = 1', 'pairs', /global 'pairs' already exists/],
  ['‸Shared = 1', 'inner', /in other.lua, the use on line 1 would be captured/],
  ['require("m").‸run()', 'stop', /field 'stop' already exists/],
  ['function f(t) return t.‸x end', 'y', /no definition of 'x'/],
] as const) {
  test(`refuses ${JSON.stringify(fixture)} to ${newName}`, () =>
    assert.rejects(rename(fixture, newName), message));
}

test('edits a file that is not open, without a version', async () => {
  const { documentChanges } = (await rename('require("m").‸run()', 'go'))!;
  const { ranges } = marked(FILES['m.lua'].replace('run', '«run»'));
  assert.deepEqual(documentChanges![1], {
    textDocument: { uri: client.uri('m.lua'), version: null },
    edits: [{ range: ranges[0], newText: 'go' }],
  });
});

test('prepares only where there is a name', async () => {
  const { text, positions, ranges } = marked('lo‸cal «co‸unt»');
  await client.open('main.lua', text);
  const answers = positions.map((at) => client.request(PrepareRenameRequest.type, client.at('main.lua', at)));
  assert.deepEqual(await Promise.all(answers), [null, { range: ranges[0], placeholder: 'count' }]);
});

test('gives plain changes to a client without more', async (context) => {
  const { text, position, ranges } = marked('local «‸a»');
  const plain = await Client.start({ files: { 'a.lua': text } });
  context.after(() => plain.stop());
  assert.equal(plain.capabilities.renameProvider, true);
  assert.deepEqual(
    await plain.request(RenameRequest.type, { ...plain.at('a.lua', position), newName: 'b' }),
    {
      changes: { [plain.uri('a.lua')]: [{ range: ranges[0], newText: 'b' }] },
    },
  );
});
