import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createNodeHost } from '../../../runtime/node/node-host.ts';
import { callFromHost } from '../../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../../runtime/vm/load.ts';
import { libraryField, libraryFieldNames, STANDARD } from '../../../src/check/library/library.ts';
import { LFS } from '../../../src/check/library/system.ts';
import { OLD_MATH } from '../../../src/check/library/versions.ts';
import { createVm } from '../../../src/engine/create-vm.ts';

const LIST_NAMES = `
  local function list(prefix, t)
    for name, value in pairs(t) do
      if name:sub(1, 2) ~= "__" then print(prefix .. name, type(value) == "function") end
      if (prefix == "" or prefix == "ujit.") and type(value) == "table" and value ~= _G then list(prefix .. name .. ".", value) end
    end
  end
  list("", _G)
  list("File:", getmetatable(io.stdout).__index)
  list("lfs.", require "lfs")
`;
/** The command line sets `arg`; the other two only name classes. */
const NOT_IN_AN_ENGINE = ['arg', 'File', 'lfs'];

/** What an engine keeps from Lua 5.2 needs that version's preset. */
const isFromLua52 = (line: string) =>
  line.startsWith('bit32') || OLD_MATH.some(([path]) => line.startsWith(`${path}\t`));

test('the declarations are those of a real engine', () => {
  let output = '';
  const host = { ...createNodeHost(), stdout: { write: (bytes: string) => void (output += bytes) } };
  const vm = createVm({ host, jit: 'off' });
  callFromHost(vm, loadChunk(vm, LIST_NAMES, '=names', 't', vm.globals), []);
  const declared = [...STANDARD, ...LFS]
    .filter(([path]) => !NOT_IN_AN_ENGINE.includes(path))
    .map(([path, type]) => `${path}\t${/^[(<]/.test(type)}`);
  assert.deepEqual(
    declared.sort(),
    output
      .trim()
      .split('\n')
      .filter((line) => !isFromLua52(line))
      .sort(),
  );
});

test('every row can be read', () => {
  const tables = [''];
  for (const table of tables) {
    for (const name of libraryFieldNames(table)) {
      const { type } = libraryField(table, name)!;
      if (type.kind === 'reference') tables.push(type.key);
      if (type.kind === 'signature') assert.ok(Array.isArray(type.parameters), `${table}.${name}`);
    }
  }
  assert.ok(tables.length > 12);
  assert.equal(libraryField('File', 'seek')?.type.kind, 'signature');
});
