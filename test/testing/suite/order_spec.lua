-- Passes under busted too.
require("busted.runner")()

local log = {}
local function note(text) return function() log[#log + 1] = text end end
local function taken()
  local text = table.concat(log, " ")
  log = {}
  return text
end

describe("hooks", function()
  note("outer")()
  lazy_setup(note("lazy"))
  setup(note("setup"))
  before_each(note("before"))
  after_each(note("after"))
  teardown(note("teardown"))
  lazy_teardown(note("lazy-teardown"))
  it("first", function()
    finally(note("finally"))
    note("first")()
  end)
  context("inner", function()
    note("inner")()
    before_each(note("inner-before"))
    after_each("named", note("inner-after"))
    spec("second", note("second"))
  end)
end)

test("ran in order", function()
  assert.equal(
    "outer setup lazy before first finally after inner before inner-before second inner-after after lazy-teardown teardown",
    taken())
end)

describe("a group without tests", function()
  lazy_setup(note("lazy"))
  lazy_teardown(note("lazy-teardown"))
  strict_setup(note("setup"))
  strict_teardown(note("teardown"))
  pending("someday")
end)

it "runs only strict hooks" (function()
  assert.equal("setup teardown", taken())
end)

from_file = 1
describe("globals", function()
  from_group = 2
  before_each(function() from_hook = 3 end)
  it("come from the blocks around", function()
    from_test = 4
    assert.same({ 1, 2, 3, 4 }, { from_file, from_group, from_hook, from_test })
  end)
  it("end with their test", function() assert.is_nil(from_test) end)
  it("stay out of _G", function()
    assert.same({}, { _G.from_file, _G.from_group, _G.from_hook, _G.describe, _G.spy })
    assert.equal("function", type(_G.assert))
  end)
end)
it("ends a group's globals with it", function() assert.is_nil(from_group) end)

insulate("insulation", function()
  _G.leak, package.loaded.leak = true, true
  setmetatable(_G, { __index = function(_, name) return name end })
  it("holds for its tests", function() assert.same({ true, "unset" }, { leak, unset }) end)
end)
it("undoes insulated changes", function() assert.same({}, { leak, package.loaded.leak, unset }) end)

insulate("around", function()
  expose("exposure", function()
    _G.kept, exposed = true, true
  end)
end)
it("keeps exposed changes", function() assert.same({ true, true }, { kept, exposed }) end)

require("busted").it("has the busted module", function()
  local busted = require("busted")
  assert.equal(spy, busted.spy)
  assert.equal(require("luassert"), busted.assert)
end)

it("runs on the main thread, without arguments", function(argument)
  assert.is_nil(argument)
  assert.is_true((select(2, coroutine.running())))
end)

it("declares nothing inside a test", function()
  assert.has_error(function() it("inner", print) end)
end)

it("can become pending", function()
  pending("not yet")
  error("unreachable")
end)

local weak = setmetatable({}, { __mode = "v" })
held = {}
weak[1] = held
it("keeps its globals from the collector", function()
  collectgarbage()
  assert.equal(held, weak[1])
end)

function test_helper() error("not a test") end
