import assert from 'node:assert/strict';
import { test } from 'node:test';
import { resultsOf } from './expect-run.ts';

/** A statement, and the message that it fails with. */
const FAILURES = {
  'expect(1).to_equal(2)': 'expected 1 to equal 2',
  'expect({ 1 }).not_to_equal({ 1.0 })': 'expected { 1 } not to equal { 1.0 }',
  'expect(1):to_strictly_equal(1.0)': 'expected 1 to strictly equal 1.0',
  'expect({}).to_be({})': 'expected {} to be {}, but it is another table with the same contents',
  'expect(false).to_be_nil()': 'expected false to be nil',
  'expect(1).to_be_true()': 'expected 1 to be true',
  'expect(nil).to_be_false()': 'expected nil to be false',
  'expect(nil).to_be_truthy()': 'expected nil to be truthy',
  'expect(0).to_be_falsy()': 'expected 0 to be falsy',
  'expect(0).to_be_nan()': 'expected 0 to be nan',
  'expect(1.0).to_be_an("integer")': 'expected 1.0 to be an "integer", but its type is float',
  'expect(1).to_be_less_than(1)': 'expected 1 to be less than 1',
  'expect(2).to_be_at_most(1)': 'expected 2 to be at most 1',
  'expect("a").to_be_greater_than("b")': 'expected "a" to be greater than "b"',
  'expect(0 / 0).to_be_at_least(1)': 'expected nan to be at least 1',
  'expect(4).to_be_between(1, 3)': 'expected 4 to be between 1 and 3',
  'expect(1).to_be_near(1.5, 0.25)': 'expected 1 to be near 1.5 within 0.25, but they are 0.5 apart',
  'expect(1 / 0).to_be_near(1)': 'expected inf to be near 1, but they are inf apart',
  'expect("abc").to_have_length(2)': 'expected "abc" to have length 2, but it has length 3',
  'expect({ a = 1 }).to_be_empty()': 'expected { a = 1 } to be empty',
  'expect("abc").to_contain("a.c")': 'expected "abc" to contain "a.c"',
  'expect({ 5, 6 }).not_to_contain(6)': 'expected { 5, 6 } not to contain 6, but it is at key 2',
  'expect(@integer[] { 1 }).to_have_key(2)': 'expected @integer[] { 1 } to have key 2',
  'expect({ a = 1 }).to_have_fields({ b = 1 })': 'expected { a = 1 } to have fields { b = 1 }',
  'expect("abc").to_match("^b")': 'expected "abc" to match "^b"',
  'expect("abc").to_start_with("b")': 'expected "abc" to start with "b"',
  'expect("abc").to_end_with("b")': 'expected "abc" to end with "b"',
  'expect(function() return 1 end).to_raise()': 'expected the function to raise, but it returned 1',
  'expect(function() error("a", 0) end).to_raise("b[")':
    'expected the function to raise "b[", but it raised "a"',
  'expect(function() error({}) end).not_to_raise()': 'expected the function not to raise, but it raised {}',
  'expect(1).to_be_even()': 'expected 1 to be even, but 1 is left',
  'return expect(1).to_be_a("number").to_be(2)': 'expected 1 to be 2',
};

const ERRORS = {
  'expect(1).to_eqaul(1)': 'expect has no matcher "to_eqaul"; did you mean "to_equal"?',
  'expect(1).to.equal(1)': 'expect has no matcher "to"',
  'expect(1 == 2)': 'no matcher was called on this expect(...)',
  'local _ = expect(1).to_be_nil': 'no matcher was called on this expect(...)',
  'print(expect(1).to_be_nil)': 'no matcher was called on this expect(...)',
  'expect(1).to_equal(nil or error("first"))': 'first',
  'expect(nil).to_equal()': "bad argument #1 to 'to_equal' (value expected, got no value)",
  'expect(true).to_be_true(false)': 'too many arguments to to_be_true',
  'expect(nil).not_to_match("a")': 'not_to_match needs a string to test, got nil',
  'expect(1).not_to_be_a("strnig")': '"strnig" is not the name of a type',
  'expect({}).to_raise()': '{} cannot be called',
};

const PASSES = [
  'expect({ 1, { a = 2 } }).to_equal({ 1.0, { a = 2 } }).not_to_be_empty().to_contain({ a = 2 })',
  'expect(nil).to_be_nil().to_equal(nil).to_be_falsy(); expect(0 / 0).to_be_nan().to_strictly_equal(0 / 0)',
  'expect(0.1 + 0.2).to_be_near(0.3).not_to_be(0.3); expect(math.maxinteger).not_to_be_near(math.mininteger, 1)',
  'expect(@number[] { 1 }).to_be_a("number[]").to_be_a("table").to_have_length(1).to_contain(1).to_have_key(1)',
  'expect({ a = 1, b = false }).to_have_fields({ b = false }).to_have_key("b").not_to_have_key("c")',
  'expect(2).to_be_between(2, 2).to_be_even().to_satisfy(math.tointeger); expect("ab").to_end_with("")',
  'expect(function() error("bad (1)") end).to_raise("bad (1)").to_raise("bad %(%d%)").not_to_raise("good")',
  'expect(function() error({ code = 1 }) end).to_raise({ code = 1 })',
  'expect(load("error(\'empty\')", "@parser.lua")).to_raise("^empty$").not_to_raise("parse").to_raise("lua:1: e")',
  'stub(string, "find"); stub(_G, "type"); expect("a").to_contain("a")',
  'local later = expect(1); later.to_be(1)',
  // The rewrite raises what luassert would.
  'local no; local _, e = pcall(function() assert(no) end); local _, f = pcall(function() assert(nil) end); expect(e).to_be(f)',
  'local no; local _, e = pcall(function() assert(no, "a", 2) end); local _, f = pcall(function() assert(nil, "a", 2) end); expect(e).to_be(f)',
];

const EXPLAINED = {
  'expect({ a = 1 }).to_equal({ a = 2 })': 'difference (- expected, + actual):\n- a = 2\n+ a = 1',
  'local n = 1; assert(n > 1)': 'assert(n > 1)\n  n  --> 1',
  'local assert, n = require "luassert", 1; assert(n > 1, "small")': 'assert(n > 1, "small")\n  n  --> 1',
};

const statements = [...Object.keys({ ...FAILURES, ...ERRORS, ...EXPLAINED }), ...PASSES];
const results = resultsOf([
  'expect.extend("to_be_even", function(n) return n % 2 == 0, "but " .. n % 2 .. " is left" end)',
  ...statements.map((statement) => `it([[${statement} ]], function()\n${statement}\nend)`),
]);

function outcomeOf(statement: string) {
  const { status, problems } = results.get(`${statement} `) ?? assert.fail('it did not run');
  const line = 3 * statements.indexOf(statement) + 3;
  // A tail call leaves no frame to blame.
  if (!statement.startsWith('return')) problems.forEach(({ place }) => assert.equal(place?.line, line));
  return { status, messages: problems.map(({ message }) => message), explanation: problems[0]?.explanation };
}

for (const [status, cases] of Object.entries({ failed: FAILURES, error: ERRORS })) {
  for (const [statement, message] of Object.entries(cases)) {
    test(statement, () => {
      const outcome = outcomeOf(statement);
      assert.deepEqual([outcome.status, ...outcome.messages], [status, message]);
    });
  }
}

for (const statement of PASSES) test(statement, () => assert.deepEqual(outcomeOf(statement).messages, []));

for (const [statement, explanation] of Object.entries(EXPLAINED))
  test(statement, () => assert.equal(outcomeOf(statement).explanation, explanation));
