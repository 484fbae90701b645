import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { chunkCoverage } from '../../runtime/tools/coverage.ts';
import type { Prototype } from '../../runtime/bytecode/prototype.ts';
import { JIT_MODES } from '../../src/cli/command-table.ts';
import { compile } from '../../src/compiler/compile.ts';
import { folderWith, ravic } from '../support/command.ts';

/** Each line that has code says how often it runs, and then which ways its decisions go. */
const MODULE = `local M = {}                    -- 1
function M.sign(x)              -- 1
  if x > 0 and x < 1e9 then     -- 7001: 3000 4000 3000 0
    return 1                    -- 3000
  elseif x < 0 then             -- 4000: 3000 1000
    if x < -100 then            -- 3000: 0 3000
      print("large")            -- 0
    end
  else
    return 0                    -- 1000
  end
  local isLow = x < -5          -- 3000
  return isLow or               -- 3000: 3000 0
    -1                          -- 3000
end
function M:never()              -- 1
  return 1                      -- 0
end
function M.spin(n)              -- 1
  while n > 0 do                -- 997: 997 0
    n = n - 1                   -- 997
    if n == 3 then              -- 997: 1 996
      break                     -- 1
    end
  end
  defer                         -- 1
    error("late")               -- 1
    n = 0                       -- 0
  end
end
function M.pass(x)              -- 1
  return M.sign(                -- 7000
    x                           -- 7000
  )
end
return M                        -- 1
`;

const MAIN = `local m = require("m")
for i = 1, 7000 do m.pass(i % 7 - 3 + (i > 3500 and 0.0 or 0)) end
pcall(m.spin, 1000)
pcall(m.sign, {})
os.exit(0)
`;

function recordOf(cwd: string, file: string): string[] {
  const records = readFileSync(join(cwd, 'coverage', 'lcov.info'), 'utf8').split('end_of_record\n');
  return records.find((record) => record.includes(`SF:${file}\n`))?.split('\n') ?? [];
}

function notesOf(record: string[], line: number): string {
  const last = (prefix: string) =>
    record.filter((each) => each.startsWith(prefix)).map((each) => each.split(',').at(-1));
  return [last(`DA:${line},`).join(), last(`BRDA:${line},`).join(' ')].filter(Boolean).join(': ');
}

for (const jit of JIT_MODES) {
  test(`counts are exact with --jit=${jit}`, () => {
    const cwd = folderWith({
      'm.lua': MODULE,
      'main.lua': MAIN,
      'lib/unused.ravi': 'return function() return 1 end',
    });
    const { status, stdout, stderr } = ravic(['run', `--jit=${jit}`, '--coverage', 'main.lua'], { cwd });
    assert.deepEqual([status, stdout], [0, '']);
    const record = recordOf(cwd, 'm.lua');
    const lines = MODULE.split('\n');
    assert.deepEqual(
      lines.map((_, index) => notesOf(record, index + 1)),
      lines.map((line) => line.split('-- ')[1] ?? ''),
    );
    assert.deepEqual(
      record.filter((line) => line.startsWith('FNDA')),
      ['7001,M.sign@2', '0,M:never@16', '1,M.spin@19', '1,(defer)@26', '7000,M.pass@31'].map(
        (each) => `FNDA:${each}`,
      ),
    );
    assert.match(stderr, /^lib\/unused\.ravi +0\.0% +- +0\.0% +never loaded$/m);
    assert.match(stderr, /^m\.lua +88\.0% +71\.4% +80\.0% +7, 17, 28$/m);
  });
}

test('functions are named as they are written', () => {
  const chunk = compile(
    `local function a() return a end
     local b = function() end
     b = function() end
     function c() end
     function b.d.e:f() end
     local t = { 1, g = function() end }
     print(function() end)`,
    '@names',
  );
  const names = [...chunkCoverage(chunk as Prototype).functions.values()].map(({ name }) => name);
  assert.deepEqual(names, ['a', 'b', 'b', 'c', 'e:f', 'g', '(anonymous)']);
});

const PROJECT = {
  'src/half.lua': 'return function(x)\n  if x then\n    return "<b>"\n  end\n  return 2\nend\n',
  'src/broken.lua': 'x = = 1',
  'vendor/other.lua': 'return 1',
  'lua_modules/rock.lua': 'return 1',
  'spec/one_spec.lua': 'it("one", function() assert(require("half")(true) == "<b>") end)',
  'spec/two_spec.lua': 'it("two", function() for _ = 1, 2 do dofile("src/half.lua")(false) end end)',
};

test('ravic test adds up files and workers, and leaves out tests and dependencies', () => {
  const cwd = folderWith(PROJECT);
  const args = [
    '--jobs=2',
    '--reporter=json',
    '--coverage-exclude=vendor',
    '--coverage-min=lines=100,branches=100',
  ];
  const { status, stdout, stderr } = ravic(['test', ...args], { cwd });
  assert.equal(status, 0);
  assert.equal(JSON.parse(stdout).files.length, 2);
  assert.match(stderr, /left out of coverage: src\/broken\.lua:1: unexpected symbol/);
  assert.deepEqual(readFileSync(join(cwd, 'coverage', 'lcov.info'), 'utf8').match(/^SF:.*/gm), [
    'SF:src/half.lua',
  ]);
  assert.equal(notesOf(recordOf(cwd, 'src/half.lua'), 2), '3: 1 2');
  assert.match(readFileSync(join(cwd, 'coverage', 'index.html'), 'utf8'), /return &#34;&#60;b&#62;&#34;/);
});

test('a missed minimum fails a run whose tests pass', () => {
  const args = [
    '--coverage-include=src/half.lua',
    '--coverage-min=branches=51',
    '--coverage-dir=out/c',
    'spec/one_spec.lua',
  ];
  const cwd = folderWith(PROJECT);
  const { status, stderr } = ravic(['test', ...args], { cwd });
  assert.deepEqual([status, stderr], [1, 'ravic: coverage of branches is 50.0%, under the minimum of 51%\n']);
  assert.ok(existsSync(join(cwd, 'out/c/index.html')));
});

test('wrong options are refused before the program runs', () => {
  const cwd = folderWith({ 'main.lua': 'print(1)', taken: '' });
  for (const [option, problem] of [
    ['--coverage-min=101', /must be a percentage/],
    ['--coverage-min=statements=5', /must be a percentage/],
    ['--coverage-include=absent', /'absent', which does not exist/],
    ['--coverage-dir=taken', /cannot write taken.lcov\.info/],
    ['--jit-log=main.lua', /over the source file/],
  ] as const) {
    const { status, stdout, stderr } = ravic(['run', option, 'main.lua'], { cwd });
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, problem);
  }
});

test('a file is credited by the folder that it was loaded in', () => {
  const cwd = folderWith({
    'config.lua': 'return 1',
    'fixture/config.lua': 'return 2',
    'a_spec.lua': 'it("loads", function() require("lfs").chdir("fixture") dofile("config.lua") end)',
  });
  for (const args of [['test'], ['run', '-e', 'function it(_, body) body() end']]) {
    assert.equal(ravic([...args, '--coverage', 'a_spec.lua'], { cwd }).status, 0);
    const lcov = readFileSync(join(cwd, 'coverage/lcov.info'), 'utf8');
    assert.deepEqual(lcov.match(/^(SF|DA):.*/gm)?.slice(-4), [
      'SF:config.lua',
      'DA:1,0',
      'SF:fixture/config.lua',
      'DA:1,1',
    ]);
  }
});
