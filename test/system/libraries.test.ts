/** Debian's Lua libraries print the same on ravic as on C Lua. `.ci/run` lists the packages. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { JIT_MODES } from '../../src/cli/command-table.ts';
import { execute, folderWith, ravic } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';

/** Debian installs luacheck for Lua 5.1 only, though it is written for every version. */
const env = { ...process.env, LUA_PATH: ';;/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua' };
const program = (name: string) => join(ROOT, 'test/system/libraries', name);

const TREE = {
  'src/unused.lua': 'local a, b = 1\nlocal function f(x) return y end\nfor i = 1, 2 do local a = i end \n',
  'src/dossier été/broken.lua': 'if x then',
  'src/clean.lua': 'return 1\n',
  '.luacheckrc': 'std = "lua53"\nmax_line_length = 100\n',
};

const CASES: [name: string, args: string[], expected: RegExp][] = [
  ['luacheck', ['/usr/bin/luacheck', '--codes', 'src', '/usr/share/lua/5.3/dkjson.lua'], / error in 4 files/],
  ['dkjson', [program('json.lua')], /\ttrue\n$/],
  ['luaunit', [program('unit.lua'), '--output', 'tap', '--verbose'], /# Ran 4 tests/],
  ['penlight', [program('penlight.lua')], /animal Tom/],
  ['lfs', [program('file-system.lua')], /rmdir\ttrue\ttrue\n$/],
];

const withoutTimes = (text: string) => text.replace(/^# Started on .*|[\d.]+ seconds/gm, '');

for (const [name, args, expected] of CASES) {
  test(name, async (context) => {
    const setting = () => ({ cwd: folderWith(TREE), env, encoding: 'latin1' as const });
    const reference = execute('lua5.3', args, setting());
    assert.equal(reference.stderr, '');
    assert.match(reference.stdout, expected);
    for (const mode of JIT_MODES) {
      await context.test(`--jit=${mode}`, () => {
        const { status, stdout, stderr } = ravic([`--jit=${mode}`, ...args], setting());
        assert.equal(stderr, '');
        assert.equal(withoutTimes(stdout), withoutTimes(reference.stdout));
        assert.equal(status, reference.status);
      });
    }
  });
}
