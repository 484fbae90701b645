import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { UJIT } from '../../src/check/library/ujit.ts';
import { execute, folderWith, ravic, success } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';

const WORK = `local work = {}
function work.spin(count)
  local sum = 0
  for i = 1, count do
    sum = sum + i
  end
end
function work.allocate()
  local list = {}
  for i = 1, 1000 do list[i] = { i } end
end
return work`;
const SPIN_LINE = 5;
const ALLOCATION_LINE = 10;

const START_ALL = `local work = require "work"
  assert(ujit.coverage.start("own.info") and ujit.memprof.start(0, "memory") and ujit.dump.start("log"))
  assert(ujit.profile.init() and ujit.profile.start(200, "callgraph", "time"))
  work.spin(1000) work.allocate()`;

function run(main: string, words = ['run']) {
  const cwd = folderWith({ 'work.lua': WORK, 'main.lua': main });
  return { cwd, ...ravic([...words, 'main.lua'], { cwd }) };
}

/** The one file whose name starts so. */
function read(cwd: string, stub: string) {
  const names = readdirSync(cwd).filter((name) => name.startsWith(stub));
  assert.equal(names.length, 1, `${stub} in ${readdirSync(cwd)}`);
  return readFileSync(join(cwd, names[0]), 'utf8');
}

function spins(lcov: string) {
  return Number(new RegExp(`^SF:.*work.lua\\n[^]*?^DA:${SPIN_LINE},(\\d+)$`, 'm').exec(lcov)?.[1]);
}

function assertAllComplete(cwd: string) {
  assert.equal(spins(read(cwd, 'own.info')), 1000);
  assert.equal(JSON.parse(read(cwd, 'memory.')).lines[0].line, ALLOCATION_LINE);
  assert.equal(JSON.parse(read(cwd, 'time.')).nodes[0].callFrame.functionName, '(root)');
  const log = read(cwd, 'log.').trimEnd().split('\n');
  assert.equal(log.map((line) => JSON.parse(line))[0].format, 'ravic-jit-log');
}

for (const option of ['--jit=off', '--jit=eager', '--coverage']) {
  test(`coverage counts from start to stop, but not in a pause, with ${option}`, () => {
    const main = `local work, coverage = require "work", ujit.coverage
      work.spin(5000)
      print(select("#", coverage.stop()), select("#", coverage.pause()), select("#", coverage.unpause()))
      print(coverage.start(), coverage.start("no/file"), coverage.start("a\\0b"), coverage.start("a", { "(" }))
      print(coverage.start("first.info", { "^main" }), coverage.start("refused.info"))
      work.spin(1000)
      coverage.pause() coverage.pause()
      work.spin(777)
      coroutine.wrap(function() coverage.unpause() coverage.unpause() work.spin(2000) coverage.stop() end)()
      for i = 1, 1000 do
        if i == 500 then coverage.start("second.info") end
        work.spin(2)
        if i == 799 then coverage.stop() end
      end`;
    const { cwd, stdout, status } = run(main, ['run', option]);
    assert.deepEqual([status, stdout], [0, '0\t0\t0\nfalse\tfalse\tfalse\tfalse\ntrue\tfalse\n']);
    assert.deepEqual([spins(read(cwd, 'first.info')), spins(read(cwd, 'second.info'))], [3000, 600]);
    assert.doesNotMatch(read(cwd, 'first.info'), /main/);
    assert.ok(!readdirSync(cwd).some((name) => name === 'a' || name === 'refused.info'));
    if (option === '--coverage') assert.equal(spins(read(join(cwd, 'coverage'), 'lcov.info')), 10777);
  });
}

test('the profiler has states and modes, and follows a coroutine that starts it', () => {
  const { cwd, stdout, stderr } = run(`local work, profile = require "work", ujit.profile
    local function busy() local start = os.clock() repeat work.spin(1e4) until os.clock() - start > 0.04 end
    print(profile.available(), profile.start(200, "default"), profile.terminate(), profile.stop())
    print(profile.init(), profile.start(200, "leaf", "no/file"))
    for _, args in ipairs { { -1, "default" }, { 200, "other" }, { 200, "leaf" } } do
      assert(select(2, pcall(profile.start, table.unpack(args))):find("bad argument"))
    end
    print(profile.start(200, "default", "ignored"))
    print(profile.start(200, "default"), math.type(profile.stop().collection))
    local function inner() io.open(select(2, profile.start(200, "callgraph", "graph"))):close() busy() end
    local function outer() coroutine.wrap(inner)() end
    outer() print(profile.stop().samples > 0)
    profile.start(200, "leaf", "leaves") busy()
    print(profile.terminate(), profile.start(200, "default"))`);
  const expected = [
    'true false false nil the profiler is not running',
    'true false',
    'true nil',
    'false integer',
    'true',
    'true false',
  ];
  assert.deepEqual([stderr, stdout.replaceAll('\t', ' ').split('\n')], ['', [...expected, '']]);
  const { nodes } = JSON.parse(read(cwd, 'graph.'));
  const callees = (name: string) =>
    nodes
      .filter(({ callFrame }) => callFrame.functionName === name)
      .flatMap(({ children }) => children)
      .map((id) => nodes.find((node) => node.id === id).callFrame.functionName);
  assert.ok(callees('(main chunk)').includes('outer') && callees('inner').includes('busy'));
  const leaves = JSON.parse(read(cwd, 'leaves.')).nodes;
  assert.equal(leaves[0].children.length, leaves.length - 1);
});

test("the memory profile and the JIT's log start and stop once", () => {
  const { cwd, stdout, stderr } = run(`local work, memprof, dump = require "work", ujit.memprof, ujit.dump
    print(memprof.stop(), memprof.start(0, "no/file"), dump.stop(), dump.start("no/file"))
    local _, path = memprof.start(0, "first")
    work.allocate()
    print(path:find("^first%.%x+%.json$"), memprof.start(0, "refused"), memprof.stop(), memprof.stop())
    memprof.start(1e-9, "expired")
    work.allocate()
    print(memprof.start(0, "next") and memprof.stop())
    _, path = dump.start("log")
    work.spin(1000)
    print(path:find("^log%.%x+%.jsonl$"), dump.start(), dump.stop(), dump.stop())
    print(dump.start())`);
  const lines = ['false false false false', '1 false true false', 'true', '1 false true false'];
  const toStandardOutput = ['{"format":"ravic-jit-log","version":1}', 'true -', ''];
  assert.deepEqual([stderr, stdout.replaceAll('\t', ' ').split('\n')], ['', [...lines, ...toStandardOutput]]);
  assert.equal(JSON.parse(read(cwd, 'first.')).lines[0].line, ALLOCATION_LINE);
  assert.deepEqual(JSON.parse(read(cwd, 'expired.')).lines, []);
  assert.match(read(cwd, 'log.'), /"event":"compile".*"name":"work.spin"/);
});

for (const [ending, expected] of Object.entries({ 'error("stop")': 1, 'os.exit(3)': 3 })) {
  test(`all tools run at once, and their files are complete after ${ending}`, () => {
    const { cwd, status } = run(`${START_ALL} coroutine.wrap(function() ${ending} end)()`);
    assert.equal(status, expected);
    assertAllComplete(cwd);
  });
}

test("'ravic profile' keeps its profiler to itself", () => {
  const main = `ujit.profile.init()
    print(ujit.profile.start(200, "default"), ujit.profile.terminate(), (ujit.memprof.start(0, "memory")))`;
  const { status, stdout } = run(main, ['profile']);
  assert.deepEqual([status, stdout.split('\n')[0]], [0, 'false\ttrue\ttrue']);
});

test("'ravic test' finishes the files, and goes on when a test freezes the globals", () => {
  const main = `it("starts", function() ${START_ALL} end)
    insulate("block", function() it("freezes", function() _G.added = 1 ujit.seal(_G) end) end)
    it("follows", function() if pcall(rawset, _G, "added", 2) then error("stored") end end)`;
  const { cwd, status, stdout, stderr } = run(main, ['test', '--coverage']);
  assert.equal(status, 0, stdout + stderr);
  assert.match(stdout, /3 passed/);
  assertAllComplete(cwd);
});

test('precompiled code heeds a freeze and the tools', () => {
  const main = `local size = require("ujit.table").size
    local function store(array: number[], list: table, value: number) array[1] = value return #list end
    local array, list = table.numarray(1, 0), { 1, 2 }
    for i = 1, 300 do store(array, list, i) end
    ujit.seal(list)
    for _ = 1, 300 do assert(store(array, list, 1) == 2) end
    ujit.seal(array)
    print(ravi.iscompiled(store), pcall(store, array, list, 2), array[1], size(list))
    ${START_ALL} os.exit(0)`;
  const { cwd, ...built } = run(main, ['build']);
  assert.deepEqual(built, success(''));
  const result = execute(process.execPath, ['--disallow-code-generation-from-strings', 'main.mjs'], { cwd });
  assert.deepEqual(result, success('true\tfalse\t1.0\t2\n'));
  assertAllComplete(cwd);
});

test("'ravic check' knows the library, as a global and as modules", () => {
  const main = `local size = require("ujit.table").size
    print(ujit.immutable({ x = 1 }).x, require("ujit").getmetrics().tabnum + size({}), size("text"))`;
  const codes = run(main, ['check']).stdout.match(/\w+\[[\w-]+\]/g);
  assert.deepEqual(codes, ['error[argument-type]']);
});

test('docs/ujit.md describes every function', () => {
  const page = readFileSync(join(ROOT, 'docs/ujit.md'), 'utf8');
  const functions = UJIT.filter(([, type]) => !type.startsWith('class')).map(([path]) => path);
  assert.deepEqual(
    functions.filter((path) => !page.includes(`\`${path}(`)),
    [],
  );
});
