import assert from 'node:assert/strict';
import { test } from 'node:test';
import { projectOf } from '../memory-project.ts';
import { type Files, repositoryOf } from './fixture.ts';

const VIM = 'vim.api.nvim_command("")';
const LOVE = 'function love.draw() end';
const NGX = 'ngx.say("hello")';
const BUSTED = 'describe("a", function()\n  it("b", function() end)\nend)';
const PLAIN = { 'b.lua': '', 'c.lua': '', 'd.lua': '' };
const rockspec = (dependency: string) => ({
  'a-1-1.rockspec': `dependencies = {\n  -- "lua 5.2",\n  "luafilesystem", "${dependency}" }`,
});

/** The presets are those of `a.lua`, which is empty. */
const PROJECTS: [title: string, files: Files, presets: string][] = [
  ['a Neovim plugin', { ...PLAIN, 'lua/p/init.lua': VIM }, 'neovim'],
  [
    'a Neovim configuration',
    { ...PLAIN, 'init.lua': 'vim.g.mapleader = " "', 'lua/plugins/a.lua': '' },
    'neovim',
  ],
  ['one that only lists plugins', { 'init.lua': 'require "plugins"', 'lazy-lock.json': '{}' }, 'neovim'],
  ['settings that declare vim', { '.luarc.json': '{"diagnostics.globals": ["vim"]}' }, 'neovim'],
  ['Lua 5.1 in a plugin', { '.luarc.json': '{"runtime.version": "Lua 5.1"}', 'plugin/p.lua': VIM }, 'neovim'],
  [
    'Lua 5.4 in a plugin',
    { '.luarc.json': '{"runtime.version": "Lua 5.4"}', 'plugin/p.lua': VIM },
    'lua54 neovim',
  ],
  [
    'a host that settings name',
    { '.luarc.json': '{"workspace.library": ["${3rd}/love2d/library"]}', 'lua/p.lua': VIM },
    'love',
  ],
  ['a game', { ...PLAIN, 'main.lua': 'require "game"', 'conf.lua': 'function love.conf() end' }, 'love'],
  ['a game in src', { ...PLAIN, 'src/main.lua': LOVE }, 'love'],
  ['an OpenResty library', { 'lib/resty/a.lua': '' }, 'openresty'],
  ['an OpenResty server', { 'conf/nginx.conf': 'location / { content_by_lua_file a.lua; }' }, 'openresty'],
  ['handlers alone', { 'app/one.lua': NGX, 'app/two.lua': `local ngx = ngx ${NGX}` }, 'openresty'],
  ['a plain lua folder', { 'lua/p.lua': `-- ${VIM}\nprint("vim.api")` }, ''],
  ["a module's own vim", { 'lua/p.lua': `local vim = {} ${VIM}` }, ''],
  ['a portable library', { 'p.lua': `if ngx then ${NGX} end` }, ''],
  ['one file among many', { ...PLAIN, 'p.lua': NGX }, ''],
  ['an example', { 'examples/main.lua': LOVE }, ''],
  ['files that git ignores', { '.gitignore': 'lua/', 'lua/p.lua': VIM }, ''],
  ['a ravic.json', { 'ravic.json': '{}', 'lua/p.lua': VIM, ...rockspec('lua 5.1') }, ''],
  ['lua >= 5.1', rockspec('lua >= 5.1'), 'lua51 lua52 lua53 lua54 luajit'],
  ['lua > 5.1, < 5.4', rockspec('lua > 5.1, < 5.4'), 'lua52 lua53'],
  ['lua ~> 5.1', rockspec('lua ~> 5.1'), 'lua51 luajit'],
  ['a rock for a host', { ...rockspec('lua >= 5.1'), 'lua/p.lua': VIM }, 'neovim'],
];

for (const [title, files, presets] of PROJECTS) {
  test(`${title}: ${presets || 'nothing'}`, () => {
    assert.equal(
      repositoryOf({ 'a.lua': '', ...files })
        .settingsOf('a.lua')
        .presets.join(' '),
      presets,
    );
  });
}

test('each folder of a repository has its own host, whichever file is asked for first', () => {
  const files = {
    'a.lua': '',
    'nvim/init.lua': VIM,
    'nvim/lua/b.lua': '',
    'toys/pong/main.lua': LOVE,
    'toys/pong/x/b.lua': '',
  };
  const paths = ['a.lua', 'nvim/lua/b.lua', 'toys/pong/x/b.lua'];
  for (const first of paths) {
    const { settingsOf } = repositoryOf(files);
    settingsOf(first);
    assert.deepEqual(
      paths.map((path) => settingsOf(path).presets),
      [[], ['neovim'], ['love']],
    );
  }
});

test('busted is told by a .busted, and by what a folder holds', () => {
  const { settingsOf } = repositoryOf({
    '.busted':
      'return { default = { ROOT = { "checks", "src" }, pattern = "%.check", ["exclude-pattern"] = "a" } }',
    't/unit/a.lua': BUSTED,
    'testing/a.lua': '',
  });
  const paths = ['checks/a.lua', 'src/a.check.lua', 't/helper.lua', 'src/a.lua', 'testing/a.lua'];
  assert.deepEqual(
    paths.filter((path) => settingsOf(path).presets.includes('busted')),
    paths.slice(0, 3),
  );
});

test('outside any project, a layout still counts, and a lone file goes by its text', () => {
  const files = {
    '/tmp/main.lua': LOVE,
    '/tmp/plain.lua': '',
    '/tmp/check.lua': `${VIM}\n${BUSTED}`,
    '/config/nvim/init.lua': VIM,
    '/config/nvim/lua/a.lua': '',
  };
  const { settings } = projectOf(files).folders;
  assert.deepEqual(
    Object.entries(files).map(([path, text]) => settings.settingsOf(path, text).presets.join()),
    ['love', '', 'neovim,busted', 'neovim', 'neovim'],
  );
});

test('recognition reads a bounded number of files', () => {
  const paths = Array.from({ length: 1300 }, (_, index) => `/p/lua/f${index % 40}/m${index}.lua`);
  const files = Object.fromEntries([...paths, '/p/.git/HEAD'].map((path) => [path, '']));
  let reads = 0;
  const counted = new Proxy(files, { get: (target, path: string) => (reads++, target[path]) });
  assert.deepEqual(projectOf(counted).folders.settings.settingsOf(paths[0], '').presets, []);
  assert.ok(reads > 0 && reads <= 24, `${reads} reads`);
});

test('an edit makes other files stale only if it changes the host', () => {
  const { project, reported } = repositoryOf({ 'main.lua': '', 'a.lua': 'print(jit)' });
  assert.deepEqual(reported('a.lua'), ['jit']);
  assert.ok(project.setOverlay('/p/main.lua', LOVE).has('/p/a.lua'));
  assert.deepEqual([reported('a.lua'), reported('main.lua')], [[], []]);
  const { folders } = project;
  assert.deepEqual([...project.setOverlay('/p/main.lua', `${LOVE} print(1)`)], ['/p/main.lua']);
  assert.equal(project.folders, folders);
});
