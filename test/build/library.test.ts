import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execute, folderWith, ravic, success } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';

const LIBRARY = `local M = { version = "1.é", limits = { depth = 3 }, ["odd key"] = true, default = 1 }
function M.sum(values: number[]): number
  local total: number = 0
  for i = 1, #values do total = total + values[i] end
  return total
end
local function new(class: string, n: integer, loud: boolean?): string return class:rep(n) end
M.new = new
M.shout = require "shout"
function M.fail() error("no") end
function M.count(...: integer): integer return select("#", ...) end
M.object = setmetatable({ hidden = 1 }, {})
M["then"] = print
M.__index = M
return setmetatable(M, {})`;

function built(text: string, output = 'lib.mjs') {
  const cwd = folderWith({ 'lib.ravi': text, 'shout.lua': 'return function(s) print(s:upper()) end' });
  assert.deepEqual(ravic(['build', '--lib', 'lib.ravi', '-o', output], { cwd }), success(''));
  return cwd;
}

function use(cwd: string, script: string) {
  writeFileSync(join(cwd, 'use.mjs'), script);
  return execute(process.execPath, ['--disallow-code-generation-from-strings', 'use.mjs'], { cwd });
}

const cwd = built(LIBRARY);

test('fields are exported by name and as the default', () => {
  const script = `import lib, { sum, new as make, shout, fail, version, limits } from './lib.mjs';
    console.log(sum(new Float64Array(1000).fill(0.5)), make('é', 2), version, limits);
    console.log(lib.sum === sum, lib['odd key'], lib.default, (await import('./lib.mjs')).count(1, 2));
    shout('hi');
    try { fail(); } catch (error) { console.log(error.name, error.message); }`;
  assert.deepEqual(
    use(cwd, script),
    success('500 éé 1.é { depth: 3 }\ntrue true 1 2\nHI\nLuaError lib.ravi:10: no\n'),
  );
});

test('a library imports nothing, and reaches no files', () => {
  assert.doesNotMatch(readFileSync(join(cwd, 'lib.mjs'), 'utf8'), /["']node:|^import /m);
  const folder = built('return function() return not (io.open and io.open("lib.ravi")) end');
  assert.deepEqual(use(folder, `import f from './lib.mjs'; console.log(f());`), success('true\n'));
});

test('tsc accepts right calls, and refuses wrong ones', () => {
  const client = `import lib, { sum, new as make, count, limits, object } from './lib.mjs';
    const total: number = sum(new Float64Array(1));
    const text: string | undefined = make('a', 1) ?? lib.version;
    count(1, 2n, limits.depth);
    // @ts-expect-error
    sum([1]);
    // @ts-expect-error
    make('a');
    // @ts-expect-error
    object.hidden;`;
  writeFileSync(join(cwd, 'client.mts'), client);
  const options = '--noEmit --strict --module nodenext --target es2022 --lib es2022 client.mts'.split(' ');
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  assert.deepEqual(execute(process.execPath, [tsc, ...options], { cwd }), success(''));
});

test('a .js module gets a .d.ts', () => {
  const declarations = readFileSync(
    join(built('return function(n: number) end', 'lib.js'), 'lib.d.ts'),
    'utf8',
  );
  assert.equal(declarations, 'declare const library: (n: number) => unknown;\nexport default library;\n');
});
