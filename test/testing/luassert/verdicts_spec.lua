-- Each test's name starts with its verdict. Busted gives the same ones.
local say, util = require("say"), require("luassert.util")

local PRELUDE = [[
  local assert, spy, stub, mock, match, util = ...
  local function raises(value) return function() error(value) end end
  local function echo(...) return ... end
  local function cycle(name) local t = { name = name } t.self = t return t end
  local Eq = { __eq = function() return true end }
  local function alike(n) return setmetatable({ n }, Eq) end
  local text = setmetatable({}, { __tostring = function() return "as text" end })
  local s, t = spy.new(echo), { f = echo, inner = { g = echo } }
]]

--- A case starts in the first column, and its further lines are indented.
local function cases(verdict, text)
  for case in text:gsub("\n +", " "):gmatch("[^\n]+") do
    local chunk = assert(load(PRELUDE .. case))
    it(verdict .. ": " .. case, function() chunk(assert, spy, stub, mock, match, util) end)
  end
end

say:set("assertion.has_key.positive", "Expected %s to have the key %s")
say:set("assertion.has_key.negative", "Expected %s not to have the key %s")
assert:register("assertion", "has_key", function(_, arguments)
  return arguments[1][arguments[2]] ~= nil, { arguments[1][arguments[2]] }
end, "assertion.has_key.positive", "assertion.has_key.negative")
assert:register("modifier", "scaled", function(state, arguments) rawset(state, "factor", arguments[1]) end)
assert:register("assertion", "gives", function(state, arguments)
  return arguments[1] * rawget(state, "factor") == arguments[2]
end)
assert:register("matcher", "multiple_of", function(_, arguments)
  return function(value) return value % arguments[1] == 0 end
end)

cases("passed", [[
assert.same({ 1, 2, 3 }, { assert(1, 2, 3) })
assert.are.same({ a = { 1 } }, { a = { 1.0 } })
assert.are_not.same({ 1 }, { 1, 2 })
assert.same(cycle("a"), cycle("a"))
assert.same({ alike(1) }, { alike(2) })
assert.same({ a = 1 }, setmetatable({}, { __index = { a = 1 } }))
assert.equal(alike(1), alike(2))
assert.is.True(true) assert.is_false(false) assert.Is.Not.Nil(0) assert.is_not.no.truthy(0)
assert.same({ 1, 1, "note" }, { assert.equals(1, 1, "note") })
assert.near(1, "1.05", 0.1)
assert.same({ "a", "1" }, { assert.matches("(%a)(%d)", "a1") })
assert.matches("a.", "xa.", 2, true) assert.matches("^b", "ab", "note", 2) assert.match("text", text)
assert.is.unique({ {}, {} })
assert.equal("boom", assert.has_error(raises("boom"), "boom"))
assert.has.errors(raises({ code = 1 }), { code = 1 }) assert.error(raises(text), "as text")
assert.has_no.errors(echo) assert.has_no_error(raises("a"), "b")
assert.equal("42", assert.error_matches(raises("code 42"), "%d+"))
assert.returned_arguments(2, nil, nil)
assert.equal(2, assert.array({ 1, nil, 3 }).has.holes()) assert.array({ 1 }).has.no.holes()
assert.equal(1, assert.has_key({ a = 1 }, "a")) assert.does_not.has.key({}, "a")
assert.scaled(2).gives(3, 6) assert.is_not.scaled(2).gives(3, 7)
assert:register("assertion", "brief", echo) assert.brief() assert:unregister("assertion", "brief")
  assert.error_matches(function() assert.brief() end, "unknown modifier/assertion: 'brief'")
assert.same({ 1, nil, 3 }, { s(1, nil, 3) }) assert.spy(s).was.called(1) assert.spy(s).was_called_with(1, nil, 3)
s(1) assert.spy(s).returned_with(1) assert.spy(s).was_not.called_with(1, nil) s:clear() assert.spy(s).was_not_called()
s() s() assert.spy(s).called_at_least(2) assert.spy(s).called_at_most(2) assert.spy(s).not_called_more_than(2)
local list = { 1 } s(list) list[1] = 2 assert.spy(s).called_with({ 1 }) assert.spy(s).called_with(match.is_ref(list))
s(5, "x") assert.same({ 5, "x", n = 2 }, s.calls[1].vals) assert.spy(s).called_with(match._, match.is_string())
s(6) assert.spy(s).called_with(match.all_of(match.is_multiple_of(3), match.is_not.near(1, 2)))
assert(match.any_of(match.is_nil(), match.has_match("b"))("abc")) assert(match.none_of(match.same({}))({ 1 }))
spy.on(t, "f") t.f(1) assert.spy(t.f).was.called() t.f:revert() assert.equal(echo, t.f)
stub(t, "f", 1, 2) assert.same({ 1, 2 }, { t.f() }) assert.stub(t.f).was.called_with()
stub(t, "new").returns(0).on_call_with(match.is_number()).invokes(echo)
  assert.same({ 0, 7 }, { t.new("a"), t.new(7) }) t.new:revert() assert.is_nil(t.new)
mock(t) assert.equal(1, t.inner.g(1)) assert.spy(t.inner.g).called(1) mock.revert(t) assert.equal(echo, t.inner.g)
mock(t, true) assert.is_nil(t.f(1)) mock.clear(t) assert.stub(t.f).was_not.called()
local snapshot = assert:snapshot() stub(t, "f") assert:set_parameter("TableFormatLevel", 0) snapshot:revert()
  assert.equal(echo, t.f) assert.equal(3, assert:get_parameter("TableFormatLevel"))
local snapshot = assert:snapshot() assert:add_formatter(function(value) return value == 1 and "one" or nil end)
  assert.same({ "one", "(number) 2" }, assert:format({ 1, 2 })) snapshot:revert()
local list = util.pack(1, nil) util.tinsert(list, 1, 0) assert.equal(1, util.tremove(list, 2))
  assert.same({ 0, n = 2 }, list)
]])

cases("failed", [[
assert(false)
assert(nil, "note", 2)
assert.same({ a = { 1 } }, { a = { 2 } })
assert.same(cycle("a"), cycle("b"))
assert.same(alike(1), alike(2))
assert.same(nil)
assert.are.equal({}, {})
assert.is_true(1)
assert.message("note").is_not_nil(nil)
assert.near(1, {}, 1)
assert.matches("a.", "ab", 1, true)
assert.unique({ {}, {} }, true)
assert.has_error(echo)
assert.has_error(raises("boom"), "boo")
assert.has_no.errors(raises("boom"))
assert.error_matches(raises({}), "table")
assert.array({ 1 }).has.no.holes(2)
assert.has_key({}, "a")
assert.scaled(2).gives(3, 7)
assert.spy(s).was.called()
s() assert.spy(s).was_not.called()
s() assert.spy(s).called_less_than(1)
s(1) assert.spy(s).called_with(1, match.is_nil())
s(spy.new(echo)) assert.spy(s).called_with(spy.new(print))
s({}) assert.spy(s).called_with(match.is_ref({}))
match.all_of(1)
stub({ f = 1 }, "f")
]])

cases("error", [[
assert.is_nonsense(1)
assert.spy(echo).was.called()
assert.was.called_with(1)
spy.new(1)
assert.unique(nil)
]])
