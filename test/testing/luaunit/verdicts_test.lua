-- Each test's name ends with its verdict. The original luaunit gives the same ones.
EXPORT_ASSERT_TO_GLOBALS = true
local lu = require("luaunit")

local function cycle()
  local node = {}
  node.next = node
  return node
end

TestVerdicts = {}
local cases = TestVerdicts

function cases.test_equality_passed()
  lu.assertEquals({ a = { 1 } }, { a = { 1.0 } })
  lu.assert_equals(cycle(), cycle())
  lu.assertAlmostEquals({ 1.1 }, { 1 }, 0.2)
  lu.assertItemsEquals({ 1, { 2 } }, { a = { 2 }, b = 1 })
  lu.assertNotTableContains({ 1 }, 2)
end

function cases.test_globals_passed()
  assertNotNil(1)
  assert_is_coroutine(coroutine.create(print))
end

function cases.test_strings_passed()
  lu.assertStrMatches("xaby", "a.", 2, 3)
  lu.assertStrContains("ab", "a.", true)
  lu.assert_str_icontains("AB", "b")
end

function cases.test_errors_passed()
  lu.assertErrorMsgEquals({ 1 }, error, { 1 })
  lu.assertErrorMsgContentEquals("boom", function() error("boom") end)
  lu.assertErrorMsgMatches("b.*", error, "boom", 0)
end

function cases.test_prettystr_passed()
  lu.assertEquals(lu.prettystr({ 1.0, 'a"', k = { [true] = 1 / 0 } }), [[{1, 'a"', k={true=#Inf}}]])
  lu.assertStrMatches(lu.prettystr(cycle()), "<table %d+> {next=<table %d+>}")
end

function cases.test_order_passed()
  lu.ORDER_ACTUAL_EXPECTED = false
  local _, message = pcall(lu.assertEquals, 1, 2)
  lu.ORDER_ACTUAL_EXPECTED = true
  lu.assertStrContains(message, "expected: 1, actual: 2")
end

function cases.test_success_passed()
  lu.failIf(false, "no")
  lu.skipIf(false, "no")
  lu.success()
  error("not reached")
end

function cases.test_skip_skipped() lu.skip("later") end
function cases.test_only_if_skipped() lu.runOnlyIf(false, "later") end
function cases.test_fail_failed() lu.fail("no") end
function cases.test_equals_failed() lu.assertEquals({ 1 }, { 2 }) end
function cases.test_partial_match_failed() lu.assertStrMatches("abc", "ab") end
function cases.test_no_error_failed() lu.assertError(type, 1) end
function cases.test_zero_failed() lu.assertIsPlusZero(-0.0) end
function cases.test_margin_error() lu.assertAlmostEquals(1, 1, -1) end
function cases.test_numbers_error() lu.assertAlmostEquals("1", 1) end

local runner = LuaUnit.new()
runner:setOutputType("tap")
os.exit(runner:runSuite())
