import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderWith, ravic, success } from '../../support/command.ts';
import { projectOf } from '../memory-project.ts';
import { repositoryOf, rowsIn } from './fixture.ts';

const declaring = (name: string) => `{"diagnostics.globals": ["${name}"]}`;

test('the nearest root, the outermost one, and the settings that reach a folder', () => {
  const files = {
    '/home/.luarc.json': declaring('home'),
    '/home/p/.git/HEAD': '',
    '/home/p/.gitmodules': '',
    '/home/p/.luarc.json': declaring('p'),
    '/home/p/spec/.luarc.json': declaring('spec'),
    '/home/p/rock/a-1-1.rockspec': '',
    '/home/p/submodule/.git': '',
    '/home/p/clone/.git/HEAD': '',
    '/home/p/own/ravic.json': '{}',
    '/home/p/own/inner/.luarc.json': declaring('inner'),
    '/home/q/selene.toml': '',
  };
  const host = { environmentVariable: (name: string) => (name === 'HOME' ? '/home' : undefined) };
  const { settings } = projectOf(files, { host }).folders;
  const expected = {
    '/home/p/src': '/home/p /home/p p',
    '/home/p/spec/unit': '/home/p/spec /home/p p,spec',
    '/home/p/rock': '/home/p/rock /home/p p',
    '/home/p/submodule': '/home/p/submodule /home/p p',
    '/home/p/clone': '/home/p/clone /home/p/clone ',
    '/home/p/own/inner': '/home/p/own /home/p/own ',
    '/home/q': '/home/q /home/q ',
    '/home/scripts': '/home /home home',
    '/other': 'undefined undefined ',
  };
  const describe = (folder: string) =>
    `${settings.rootOf(folder)} ${settings.topOf(folder)} ${[...settings.settingsOf(`${folder}/a.lua`, '').globals]}`;
  assert.deepEqual(Object.keys(expected).map(describe), Object.values(expected));
});

test("modules are searched past an inner root, up to the repository's", () => {
  const { project } = repositoryOf({ 'vendor/x/x-1-1.rockspec': '', 'src/m.lua': '' });
  assert.equal(project.resolveModule('m', '/p/vendor/x/a.lua'), '/p/src/m.lua');
});

test("a project's files include the excluded ones, but not those that git ignores", () => {
  const { project, sources } = repositoryOf({
    '.gitignore': 'built/',
    '.luarc.json': '{"workspace.ignoreDir": ["vendor"]}',
    'vendor/a.lua': '',
    'built/a.lua': '',
    'a/b.ravi': '',
    'a.lua': '',
  });
  assert.deepEqual(project.folders.projectFiles('/p'), ['/p/a.lua', '/p/a/b.ravi', '/p/vendor/a.lua']);
  assert.deepEqual(sources(), ['a/b.ravi', 'a.lua']);
  assert.deepEqual(project.findSources('/p/vendor').files, ['/p/vendor/a.lua']);
});

test('--init writes at the top of the project, and only once', () => {
  const root = folderWith({
    '.git/HEAD': '',
    'src/main.lua': 'function love.draw() end',
    'src/.luarc.json': declaring('host'),
  });
  const cwd = join(root, 'src');
  assert.deepEqual(
    ravic(['check'], { cwd }),
    success('Read .luarc.json. Assumed LÖVE.\nChecked 1 file: no errors.\n'),
  );
  assert.deepEqual(
    ravic(['check', '--init', '--strict'], { cwd }),
    success('Read .luarc.json. Assumed LÖVE.\nWrote ../ravic.json.\n'),
  );
  const written = readFileSync(join(root, 'ravic.json'), 'utf8');
  assert.deepEqual(JSON.parse(written), {
    version: 1,
    strict: true,
    presets: ['love'],
    overrides: [{ files: ['/src/'], globals: ['host'] }],
  });
  assert.deepEqual(ravic(['check'], { cwd }), success('Checked 1 file: no errors.\n'));
  assert.deepEqual(ravic(['check', '--init'], { cwd }), {
    status: 2,
    stdout: '',
    stderr: 'ravic: ../ravic.json exists already, and --init does not replace it\n',
  });
  assert.equal(readFileSync(join(root, 'ravic.json'), 'utf8'), written);
  assert.deepEqual(readdirSync(root).sort(), ['.git', 'ravic.json', 'src']);
});

test('--init keeps what lone files show by their own text', () => {
  const cwd = folderWith({
    'a.lua': 'ngx.say(jit)',
    'b.lua': 'print(jit)',
    'test/deep/c.lua': 'print(describe)',
  });
  const rows = rowsIn(cwd);
  assert.deepEqual(
    rows.map(({ file }) => file),
    ['b.lua', 'test/deep/c.lua'],
  );
  assert.equal(ravic(['check', '--init', cwd]).status, 0);
  assert.deepEqual(rowsIn(cwd), rows);
});

test('--init refuses what it cannot do', () => {
  const cwd = folderWith({ 'a.lua': '' });
  for (const args of [['a.lua'], ['gone'], ['.', '.'], ['--fix']]) {
    assert.equal(ravic(['check', '--init', ...args], { cwd }).status, 2, args.join());
  }
  assert.equal(existsSync(join(cwd, 'ravic.json')), false);
});
