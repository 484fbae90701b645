import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { JIT_MODES } from '../../src/cli/command-table.ts';
import { fullName, type TestResult } from '../../src/testing/results.ts';
import { folderWith, ravic, success } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';
import { runSuite } from '../support/test-suites.ts';

/** As `name: status: message @line`. */
function summary(result: TestResult): string {
  const problems = result.problems.map(({ message, place }) => `${message} @${place?.line}`);
  return [fullName(result), result.status, ...(result.reason ? [result.reason] : []), ...problems].join(': ');
}

function run(files: Record<string, string>, ...args: string[]) {
  const byFile = new Map(
    runSuite(folderWith(files), '--jobs=1', ...args).files.map((file) => [file.file, file]),
  );
  const tests = (name: string) => byFile.get(`${name}_spec.lua`)?.tests ?? [];
  return {
    tests,
    lines: (name: string) => tests(name).map(summary),
    output: (name: string) => byFile.get(`${name}_spec.lua`)?.output,
  };
}

const RUNAWAYS = `it("loops", function() while true do pcall(function() while true do end end) end end)
it("loops in a coroutine", function() coroutine.wrap(function() while true do end end)() end)
it("exits", function()
  pcall(os.exit, 3)
end)
it.async("ticks", function() while true do require("ravic.test").sleep(1) end end)
it.fails("is no excuse", function() os.exit(0) end)
it("goes on", function() if not select(2, coroutine.running()) then error() end end)
`;

for (const jit of JIT_MODES) {
  test(`runaway tests end alone, with --jit=${jit}`, () => {
    assert.deepEqual(run({ 'a_spec.lua': RUNAWAYS }, `--jit=${jit}`, '--timeout=0.2').lines('a'), [
      'loops: error: timed out after 200 ms @1',
      'loops in a coroutine: error: timed out after 200 ms @2',
      'exits: error: os.exit(3) was called @4',
      'ticks: error: timed out after 200 ms @6',
      'is no excuse: error: os.exit(0) was called @7',
      'goes on: passed',
    ]);
  });
}

test("hooks and globals follow busted's rules", () => {
  const { lines } = runSuite(join(ROOT, 'test/testing/suite'), 'order_spec.lua');
  assert.equal(lines.length, 17);
  assert.deepEqual(
    lines.filter((line) => !line.endsWith(': passed')),
    ['order_spec.lua: a group without tests someday: skipped', 'order_spec.lua: can become pending: skipped'],
  );
});

const suite = run({
  'src/deep.ravi': 'local M = { main = ravi.ismain() }\nfunction M.fail() error("deep") end\nreturn M',
  'errors_spec.lua': `local deep = require("deep")
it("in a module", function() deep.fail() end)
it("a table", function() error({ code = 7 }) end)
it("an object", function() error(setmetatable({}, { __tostring = function() return "told" end })) end)
it("nil", function() error() end)
it("recursion", function() local function f() return 1 + f() end f() end)
it("a yield", function() coroutine.yield() end)
it("after a caught failure", function() pcall(assert, false, "no"); error("no!") end)
it("a wrapped failure", function() coroutine.wrap(function()
  assert(false, "inside") end)() end)
it("main", function() assert(ravi.ismain() and not deep.main) end)
`,
  'hooks_spec.lua': `describe("setup", function()
  setup(function() assert(false, "a") end)
  teardown(function() print("torn down") end)
  it("never", print)
end)
describe("each", function()
  before_each(function() assert(false, "b") end)
  after_each(function() print("after") end)
  describe("inner", function()
    after_each(function() print("never") end)
    it("test", function() print("never") end)
  end)
end)
describe("both", function()
  after_each(function() error("d") end)
  it("test", function() finally(function() print("finally") end); assert(false, "c") end)
end)
describe("body", function() it("never", print); error("e") end)
local t = { f = print }
it("stubs", function() stub(t, "f"); error("f") end)
it("restores", function() assert(t.f == print) end)
`,
  'syntax_spec.lua': 'it("a", print)\nlocal = 1',
  'empty_spec.lua': 'local function test_local() end\nfunction test_helper(x) error(x) end',
  'streams_spec.lua': `it("writes", function()
  io.write("a"); io.stderr:write("b"); os.execute("cat; echo c"); print(io.read("a") == "", io.read("l"))
end)`,
  'forms_spec.lua': `it.each({ { 1, 2, 3 }, { 2, 2, 5 } })("%d + %d", function(a, b, sum) assert(a + b == sum, "sum") end)
it.each({ { word = "x" } })("$word is %#", function(row) assert(row.word == "x") end)
describe.each({ "a", "b" })("group", function(letter) it(letter, function() end) end)
it.fails("known", function() error("bug") end, "a bug")
it.fails("mended", function() end)
it.skip("later", error, "slow")
describe.skip("off", function() setup(error); it("test", error) end)
it("misuse", function() it.each({}) end)
`,
  'focus_spec.lua': `it("before", error)
describe("group", function()
  it.only("chosen", function() end)
  describe.only("all", function() it("inside", function() end) end)
end)`,
  'unfocused_spec.lua': 'it("runs", function() end)\nif false then it.only("dead", error) end',
  'async_spec.lua': `local t = require("ravic.test")
it.async("done", function(done) t.after(60, done) end)
it.async("order", function()
  local log = ""
  t.spawn(function(word) t.sleep(2); log = log .. word end, "b")
  t.after(1, function() log = log .. "a" end)
  t.after(1, error)()
  assert(t.await(function(resume) t.after(3, resume, "c") end) == "c")
  assert(log == "ab" and t.now() == 3)
end)
it.async("resumed by hand", function()
  t.after(1, coroutine.resume, coroutine.running(), "x")
  assert(coroutine.yield() == "y", "by hand")
end)
it.async("never", function(done) _G.late = done end)
it.async("stuck", function() coroutine.yield() end)
it.async("twice", function(done) done(); t.after(1, done) end)
it.async("refused", function(done) pcall(done, "no") end)
it.async("in a timer", function() t.after(1, function()
  error("timer") end) end)
it("late", function() late() end)
it("plain", function() t.sleep(1) end)
`,
  'luaunit.lua': 'error("a copy of the framework")',
  'unit_spec.lua': `local lu = require("luaunit")
function setupSuite() io.write("suite ") end
function teardownSuite() io.write("end") end
function test_z() lu.assertIs(_G.TestA, TestA) end
TestA = setmetatable({}, { __index = { setUp = function(self) self.n = 1 end } })
function TestA:setupClass() io.write("class ") end
function TestA:tearDown() io.write("down") end
function TestA:testB() lu.skip("why") end
function TestA:testA() lu.assertEquals(self.n, 2) end
function TestA:testC() lu.success(); error("never") end
function TestA:helper() error("never") end
os.exit(lu.LuaUnit.run())
`,
  'bare_spec.lua': 'function test_b() end\nTestA = { test = function() end }',
});

test('an error of any kind ends only its test, and is placed in the code of the user', () => {
  assert.deepEqual(suite.lines('errors'), [
    'in a module: error: deep @2',
    'a table: error: { code = 7 } @3',
    'an object: error: told @4',
    'nil: error: nil @5',
    'recursion: error: stack overflow @6',
    'a yield: error: attempt to yield from outside a coroutine @7',
    'after a caught failure: error: no! @8',
    'a wrapped failure: failed: inside @10',
    'main: passed',
  ]);
  assert.deepEqual(suite.tests('errors')[0].problems[0].traceback, [
    "src/deep.ravi:2: in field 'fail'",
    'errors_spec.lua:2: in function <errors_spec.lua:2>',
  ]);
  assert.deepEqual(suite.lines('syntax'), [": error: <name> expected near '=' @2"]);
  assert.deepEqual(suite.lines('empty'), []);
});

test('what cleans up runs after a failure', () => {
  assert.deepEqual(suite.lines('hooks'), [
    'setup setup: error: a @2',
    'each inner test: error: b @7',
    'both test: failed: c @16: d @15',
    'body: error: e @18',
    'stubs: error: f @20',
    'restores: passed',
  ]);
  assert.equal(suite.output('hooks'), 'torn down\n');
  assert.deepEqual(
    suite
      .tests('hooks')
      .slice(1, 3)
      .map(({ output }) => output),
    ['after\n', 'finally\n'],
  );
});

test('output stays with its test, and input is empty', () => {
  assert.equal(suite.tests('streams')[0].output, 'abc\ntrue\tnil\n');
});

test('cases, expected failures and skips', () => {
  assert.deepEqual(suite.lines('forms'), [
    '1 + 2: passed',
    '2 + 2: failed: sum @1',
    'x is 1: passed',
    'group (1) a: passed',
    'group (2) b: passed',
    'known: expected-failure: a bug',
    'mended: failed: the test passed, but was expected to fail @5',
    'later: skipped: slow',
    'off test: skipped',
    "misuse: error: bad argument #1 to 'each' (the list of cases is empty) @8",
  ]);
});

test('focus reaches back to earlier tests, but only if it is declared', () => {
  assert.deepEqual(suite.lines('focus'), [
    'before: skipped: another test has the focus',
    'group chosen: passed',
    'group all inside: passed',
  ]);
  assert.deepEqual(suite.lines('unfocused'), ['runs: passed']);
});

test('asynchronous tests', () => {
  assert.deepEqual(suite.lines('async'), [
    'done: passed',
    'order: passed',
    'resumed by hand: failed: by hand @13',
    'never: error: the test can never finish: nothing is left to call done @15',
    'stuck: error: the test can never finish: it is waiting, and nothing is left to resume it @16',
    'twice: error: done was called twice @17',
    'refused: failed: no @18',
    'in a timer: error: timer @20',
    'late: error: done was called after its test had ended @21',
    "plain: error: 'sleep' needs an asynchronous test; declare it with it.async @22",
  ]);
});

test("luaunit's tests", () => {
  assert.deepEqual(suite.lines('unit'), [
    'TestA testA: failed: expected: 2, actual: 1 @9',
    'TestA testB: skipped: why',
    'TestA testC: passed',
    'test_z: passed',
  ]);
  assert.equal(suite.output('unit'), 'suite class end');
  assert.equal(suite.tests('unit')[0].output, 'down');
  assert.deepEqual(suite.lines('bare'), ['TestA test: passed', 'test_b: passed']);
});

test('--isolate test restores globals and modules', () => {
  const source = `before_each(function() count = (count or 0) + 1 end)
for _, name in ipairs({ "a", "b" }) do
  it(name, function()
    assert.same({ 1, print }, { count, _G.print or false, leak, package.loaded.leak })
    _G.leak, package.loaded.leak, _G.print = true, true, nil
  end)
end`;
  assert.deepEqual(run({ 'a_spec.lua': source }, '--isolate=test').lines('a'), ['a: passed', 'b: passed']);
});

test('ravi.ismain is true only in the code of the main script', () => {
  const cwd = folderWith({
    'main.lua': `local function ask() return ravi.ismain() end
if ... == "main" then return ask end
print(ask(), select(2, pcall(ravi.ismain)), require("main")(), load("return ravi.ismain()")())`,
  });
  for (const jit of JIT_MODES)
    assert.deepEqual(
      ravic(['run', `--jit=${jit}`, 'main.lua'], { cwd }),
      success('true\ttrue\tfalse\tfalse\n'),
    );
  const input = 'print(ravi.ismain())';
  assert.deepEqual(ravic(['run', '-e', input, '-'], { input }), success('false\ntrue\n'));
});
