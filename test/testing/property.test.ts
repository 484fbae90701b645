import assert from 'node:assert/strict';
import { test } from 'node:test';
import { resultsOf } from './expect-run.ts';

/** The arguments of `property`, and the counterexample that they shrink to. */
const FALSE = {
  'function(n: integer) return n < 1000 end': 'n = 1000',
  'function(n: integer) return n > -5 end': 'n = -5',
  'function(n: integer) return math.abs(n) >= 0 end': 'n = -9223372036854775808',
  'function(a: integer, b: integer) return a < 50 or a ~= b end': 'a = 50; b = 50',
  'gen.integer(0, 900), gen.integer(0, 900), function(a, b) return a + b < 1000 end': 'a = 100; b = 900',
  'gen.integer(-90, -10), function(n, flag: boolean) return not flag end': 'n = -10; flag = true',
  'function(x: number) return x < 100 end': 'x = 100.0',
  'function(x: number) return x % 1 == 0 end': 'x = 0.5',
  'gen.any_float(), function(x) return x == x end': 'x = nan',
  'function(s: string) return #s < 3 end': 's = "aaa"',
  'function(s: string) return not s:find("%d") end': 's = "0"',
  'gen.utf8(), function(s) return #s == utf8.len(s) end': 's = "\\u{80}"',
  'function(n: integer?) return n ~= nil end': 'n = nil',
  'function(xs: integer[]) return #xs < 2 or xs[1] == xs[#xs] end': 'xs = @integer[] { 0, 1 }',
  'function(xs: number[]) local n = #xs; xs[n + 1] = 7; return n < 1 end': 'xs = @number[] { 0.0 }',
  'function(t: table<string, boolean[]>) return next(t) == nil end': 't = { [""] = {} }',
  'function(rows: integer[][]) local n = 0; for _, row in ipairs(rows) do n = n + #row end; return n < 3 end':
    'rows = { @integer[] { 0, 0, 0 } }',
  'gen.integer(0):map(tostring), function(s) return #s < 3 end': 's = "100"',
  'gen.integer():filter(function(n) return n % 7 == 0 end), function(n) return n < 500 end': 'n = 504',
  'function(n: integer) property.assume(n % 2 == 1); return n < 100 end': 'n = 101',
  'gen.record { id = gen.integer(1), tag = gen.one_of("a", "b") }, function(r) return r.tag == "a" end':
    'r = { id = 1, tag = "b" }',
  'sized, function(t) return math.max(table.unpack(t)) < 900 end': 't = { 900 }',
  'tree, function(t) return t == 0 or t[2] == 0 end': 't = { 0, { 0, 0 } }',
};

const TRUE = [
  'gen.integer(-3, 7), gen.float(0.5, 2), function(n, x) expect(n).to_be_between(-3, 7); expect(x).to_be_between(0.5, 2) end',
  'function(x: number) return math.abs(x) < math.huge end',
  'gen.string(2, 4, "aé"), gen.utf8(), function(s, u) expect(utf8.len(s)).to_be_between(2, 4); assert(utf8.len(u)) end',
  'gen.number_array(gen.float(-2, -1), 1, 1), function(xs: number[]) return #xs == 1 and xs[1] <= -1 end',
  'function(t: table, u: table<table<string, any>, integer?>) end',
];

const MISTAKES = {
  'function(a: integer, b) end': "parameter 'b' needs a type annotation or a generator",
  'function(f: closure) end': "cannot generate a value of type closure for parameter 'f'; pass a generator",
  'function() end': 'a property needs a parameter with a type annotation, or a generator',
  'function(b: boolean) property.assume(false) end':
    'gave up after 0 runs, since 2000 cases were discarded; replay with --seed 7',
};

const DRAWS = `it("draws", function()
  local count = 0
  property.check({ runs = 5 }, function(n: integer) count = count + 1; print(n) end)
  assert(count == 5)
end)`;

const results = resultsOf(
  [
    'property("explained", function(n: integer)\n assert(n < 3)\n end)',
    'property("raises", function(t: string[]) return t[1]:len() end)',
    'property("exits", function(flag: boolean) if flag then os.exit(0) end end)',
    'local runs = 0; property("flaky", function(b: boolean) runs = runs + 1; return runs > 1 end)',
    `local gen = property.gen
     local sized = gen.custom(function(draw)
       local length = draw(gen.integer(1, 20))
       return draw(gen.list(gen.integer(0, 1000), length, length))
     end)
     local tree; tree = gen.one_of(0, gen.custom(function(draw) return { draw(tree), draw(tree) } end))
     it("bad arguments", function()
       expect(function() gen.integer(2, 1) end).to_raise "bad argument #2 to 'integer'"
       expect(function() gen.list(gen.integer) end).to_raise "generator expected"
       expect(function() gen.string(-1) end).to_raise "bad argument #1 to 'string'"
       expect(function() property.check({ rnus = 1 }, print) end).to_raise 'unknown option "rnus"'
     end)`,
    ...[...Object.keys({ ...FALSE, ...MISTAKES }), ...TRUE].map(
      (rest) => `property([=[${rest}]=], ${rest in FALSE ? '{ runs = 1000 }, ' : ''}${rest})`,
    ),
    DRAWS,
  ],
  ['--seed', '7'],
);

const resultOf = (name: string) => results.get(name) ?? assert.fail('it did not run');

for (const [name, counterexample] of Object.entries(FALSE)) {
  test(name, () => {
    const { status, output } = resultOf(name);
    const shown = [...output.matchAll(/^ {2}(.*)/gm)].map(([, line]) => line).join('; ');
    assert.deepEqual([status, shown], ['failed', counterexample]);
  });
}

for (const name of [...TRUE, 'draws', 'bad arguments'])
  test(name, () => assert.deepEqual(resultOf(name).problems, []));

for (const [name, message] of Object.entries(MISTAKES)) {
  test(name, () =>
    assert.deepEqual([resultOf(name).status, resultOf(name).problems[0].message], ['error', message]),
  );
}

test('the simplest case fails as an ordinary test would, and gives the seed', () => {
  const { problems, output } = resultOf('explained');
  assert.deepEqual([problems[0].place?.line, problems[0].explanation], [2, 'assert(n < 3)\n  n  --> 3']);
  assert.match(
    output,
    /^counterexample, after \d+ runs? and \d+ shrinks?:\n {2}n = 3\nreplay with --seed \d+\n$/,
  );
  assert.equal(resultOf('raises').status, 'error');
});

test('a property that is stopped tells where', () => {
  assert.equal(
    resultOf('exits').output,
    'the property was stopped at:\n  flag = true\nreplay with --seed 7\n',
  );
});

test('a failure that does not repeat is still a failure', () => {
  assert.equal(resultOf('flaky').problems[0].message, 'the property failed, but passed when run again');
});

test('the cases depend on the seed, and not on other tests or the tier', () => {
  const drawn = (...options: string[]) => resultsOf([DRAWS], options).get('draws')?.output;
  assert.equal(drawn('--seed', '7', '--jit', 'eager'), resultOf('draws').output);
  assert.notEqual(drawn('--seed', '8'), resultOf('draws').output);
});
