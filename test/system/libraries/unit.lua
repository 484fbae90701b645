local lu = require "luaunit"

TestStack = {}
function TestStack:setUp() self.items = { 1, 2, 3 } end
function TestStack:testPasses()
  lu.assertEquals(self.items, { 1, 2, 3 })
  lu.assertItemsEquals(self.items, { 3, 1, 2 })
  lu.assertAlmostEquals(0.1 + 0.2, 0.3, 1e-9)
  lu.assertStrMatches("ravic 53", "%a+ %d+")
  lu.assertNaN(0 / 0)
  lu.assertMinusZero(-0.0)
  lu.assertErrorMsgContains("attempt to compare", function() return {} < 1 end)
end
function TestStack:testListsDiffer() lu.assertEquals(self.items, { 1, 2.5, "3", { a = true } }) end
function TestStack:testStringsDiffer() lu.assertEquals("one\ntwo", "one\nthree") end
function TestStack:testRaises() return self.missing.field end
function TestStack:testSkips() lu.skip("not today") end

os.exit(lu.LuaUnit.run())
