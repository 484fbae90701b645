-- The chain of `match`: its final word makes a matcher, which is a test to be called with a value later.
local kinds = require("ravic.luassert.kinds")
local setmetatable, pack = setmetatable, table.pack

function kinds.Matcher:__call(value)
  return self.callback(value) == self.mod
end

local chain
chain = require("ravic.luassert.chain")("matcher", function(plan, state, ...)
  local matcher = { name = plan.name, arguments = pack(...) }
  if plan.builtin then
    matcher.callback = plan.builtin(...)
  else
    matcher.callback = plan.custom.callback(state, matcher.arguments, chain.USER_LEVEL)
  end
  matcher.mod = state.mod
  return setmetatable(matcher, kinds.Matcher)
end)

local anything = { name = "_", arguments = pack(), mod = true, callback = function() return true end }

return setmetatable({
  _ = setmetatable(anything, kinds.Matcher),
  state = chain.open,
  is_matcher = kinds.is_matcher,
  is_ref_matcher = function(value) return kinds.is_matcher(value) and value.name == "ref" end,
}, { __index = chain.root })
