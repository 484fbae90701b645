/** The language server in headless Neovim, set up by the manual's own snippet. */
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { ENTRY_POINT, execute, folderWith } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';

const PROJECT = {
  'ravic.json': '{}',
  'shapes.lua': `local shapes = {}

--- The area of a square.
function shapes.area(side: number): number
  return side * side
end

function shapes.perimeter(side: number): number
  return 4 * side
end

return shapes
`,
  'app/main.ravi': `local shapes = require("shapes")
local side: number = "three"
print("é😀", shapes.area(side))
`,
};

function setUpFromManual() {
  const manual = readFileSync(join(ROOT, 'lsp/README.md'), 'utf8');
  return [...manual.matchAll(/^```lua\n(.*?)^```$/gms)].find(([, code]) => code.includes('start_client'))![1];
}

test('Neovim gets diagnostics, hover, completion and a rename across files', () => {
  const project = folderWith(PROJECT);
  const home = folderWith({ 'init.lua': setUpFromManual() });
  symlinkSync(ENTRY_POINT, join(home, 'ravic'));
  const env = {
    HOME: home,
    PATH: home + delimiter + process.env.PATH,
    SESSION: join(ROOT, 'test/system/editors/neovim-session.lua'),
  };
  const options = ['--headless', '-n', '-i', 'NONE', '-u', join(home, 'init.lua')];
  const session = ['-c', 'lua dofile(vim.env.SESSION)', '-c', 'cquit'];
  const { status, stdout, stderr } = execute(
    'nvim',
    [...options, ...session, join(project, 'app/main.ravi')],
    { cwd: home, env },
  );
  assert.equal(status, 0, stderr);

  const seen = JSON.parse(stdout);
  assert.equal(seen.failure, undefined, `${seen.failure}\n${stderr}`);
  assert.deepEqual(seen.diagnostics, [['type-mismatch', 1, 21]]);
  assert.match(seen.hover, /side: number.*The area of a square\./s);
  assert.deepEqual(seen.completions.sort(), ['area', 'perimeter']);

  const read = (path: string) => readFileSync(join(project, path), 'utf8');
  const renamed = (text: string) => text.replace('shapes.area', 'shapes.surface');
  assert.equal(read('shapes.lua'), renamed(PROJECT['shapes.lua']));
  assert.equal(read('app/main.ravi'), renamed(PROJECT['app/main.ravi']).replace('"three"', '3'));
});
