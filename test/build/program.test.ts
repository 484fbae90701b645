import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { execute, folderWith, ravic, success } from '../support/command.ts';

const runBuilt = (cwd: string, args: string[] = [], input = '') =>
  execute(process.execPath, ['--disallow-code-generation-from-strings', 'main.mjs', ...args], { cwd, input });

/** Builds `main.ravi`, removes the sources, and holds the module to what `ravic run` did. */
function assertSameAsRun(files: Record<string, string>, args: string[] = [], input = '') {
  const cwd = folderWith(files);
  const expected = ravic(['run', 'main.ravi', ...args], { cwd, input });
  assert.deepEqual(ravic(['build', 'main.ravi'], { cwd }), success(''));
  for (const path of Object.keys(files)) rmSync(join(cwd, path));
  assert.deepEqual(runBuilt(cwd, args, input), expected);
  return expected;
}

test('a program has its arguments, its input and its exit status', () => {
  const main = `setmetatable({}, { __gc = function() print("closed") end })
    print(#arg, io.read("n"), ...) os.exit(7, true)`;
  const result = assertSameAsRun({ 'main.ravi': main }, ['é', '--lib'], '12');
  assert.deepEqual(result, { status: 7, stdout: '2\t12\té\t--lib\nclosed\n', stderr: '' });
});

test('modules load once, on demand and in cycles, after package.preload', () => {
  const { stdout } = assertSameAsRun({
    'main.ravi': `package.preload.shadowed = function() return "preloaded" end
      print(require "a".other().name, require("a") == require("a"), pcall(require, "shadowed"))
      if false then require "never" end`,
    'a.lua': 'print(...) return { name = "a", other = function() return require "b.c" end }',
    'b/c/init.ravi': 'return { name = require("a").name .. "c" }',
    'shadowed.lua': 'return "file"',
    'never.lua': 'print("never")',
  });
  assert.equal(stdout, 'a\t./a.lua\nac\ttrue\ttrue\tpreloaded\n');
});

test('an error has the names and lines of the source', () => {
  const { stderr } = assertSameAsRun({
    'main.ravi': 'local sum = require "sum"\nprint(sum(table.numarray(3, 1), 4))',
    'sum.ravi': `return function(a: number[], n: integer): number
      local total: number = 0
      for i = 1, n do total = total + a[i] end
      return total
    end`,
  });
  assert.match(stderr, /^ravic: \.\/sum\.ravi:3: array out of bounds/);
});

test('no text in a program is read as JavaScript', () => {
  const text = '</script> `${x}` */ \\" \\0 \\xff \u2028 é //# sourceMappingURL=x';
  assertSameAsRun({ 'main.ravi': `local function f(n: integer) return "${text}" .. n end print(f(1))` });
});

test('load takes bytecode, and refuses text', () => {
  const cwd = folderWith({
    'main.ravi': 'print(load(string.dump(function() return 1 end))(), load("", "=x"))',
  });
  ravic(['build', 'main.ravi'], { cwd });
  assert.deepEqual(runBuilt(cwd), success('1\tnil\tx: this engine has no compiler\n'));
});

test('modules are found beside the entry, and the output names no absolute path', () => {
  const cwd = folderWith({
    'app/start.lua': 'print(require "near", require "far")',
    'app/near.lua': 'return "né"',
  });
  const elsewhere = folderWith({ 'far.lua': 'return debug.getinfo(1).short_src' });
  const env = { LUA_PATH: join(elsewhere, '?.lua') };
  assert.deepEqual(ravic(['build', join(cwd, 'app/start.lua'), '-o', 'main.mjs'], { cwd, env }), success(''));
  assert.deepEqual(runBuilt(cwd), success('né\tfar.lua\n'));
  for (const file of ['main.mjs', 'main.mjs.map']) {
    assert.doesNotMatch(readFileSync(join(cwd, file), 'utf8'), /ravic-\w{6}\//);
  }
});

test('the source map holds the sources, and leads from a function to its line', () => {
  const main = '-- é\n\nlocal function twice(n: integer): integer return n * 2 end\nprint(twice(2))';
  const cwd = folderWith({ 'main.ravi': main });
  ravic(['build', 'main.ravi', '-o', 'out/main.mjs'], { cwd });
  const map = JSON.parse(readFileSync(join(cwd, 'out/main.mjs.map'), 'utf8'));
  assert.deepEqual([map.sources, map.sourcesContent], [['../main.ravi'], [main]]);
  const lines = readFileSync(join(cwd, 'out/main.mjs'), 'utf8').split('\n');
  const origins = lines.map((_, line) => new SourceMap(map).findEntry(line, 0) as { originalLine?: number });
  assert.ok(origins.some(({ originalLine }) => originalLine === 2));
  assert.equal(lines.at(-2), '//# sourceMappingURL=main.mjs.map');
});

test('a require that cannot be bundled gets a warning', () => {
  const cwd = folderWith({ 'main.ravi': 'require "string"; require "lfs"\nrequire(...)\nrequire "absent"' });
  assert.deepEqual(ravic(['build', 'main.ravi'], { cwd }), {
    status: 0,
    stdout: '',
    stderr:
      "ravic: main.ravi:2:9: warning: the module's name is computed, so it is not bundled\n" +
      "ravic: main.ravi:3:9: warning: module 'absent' was not found, so it is not bundled\n",
  });
});

test('compile errors look as in ravic check, and nothing is written', () => {
  const cwd = folderWith({
    'main.ravi': 'require "bad"',
    'bad.ravi': 'local n: integer = "x"\nreturn n != 1',
  });
  const { status, stderr } = ravic(['build', 'main.ravi'], { cwd });
  assert.equal(status, 1);
  assert.equal(stderr, ravic(['check', 'bad.ravi'], { cwd }).stdout.replace(/^Checked.*\n/m, ''));
  assert.ok(!existsSync(join(cwd, 'main.mjs')));
});

test('an input is never overwritten', () => {
  const cwd = folderWith({ 'main.lua': 'require "part"', 'part.lua': 'return 1' });
  symlinkSync('.', join(cwd, 'here'), 'junction');
  for (const output of ['main.lua', 'here/part.lua']) {
    const { status, stderr } = ravic(['build', '--target=lua', 'main.lua', '-o', output], { cwd });
    assert.deepEqual([status, stderr], [2, `ravic: cannot write ${output}: it is an input of this build\n`]);
  }
  assert.match(ravic(['build', 'main.lua', '-o', 'out.lua'], { cwd }).stderr, /pass --target lua/);
  assert.deepEqual(readdirSync(cwd).sort(), ['here', 'main.lua', 'part.lua']);
});
