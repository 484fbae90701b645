-- The chain of `assert`: its final word is an assertion, which is checked at once.
local pack, unpack = table.pack, table.unpack

local chain
chain = require("ravic.luassert.chain")("assertion", function(plan, state, ...)
  local builtin, custom = plan.builtin, plan.custom
  if builtin then return builtin(state, ...) end

  local arguments = pack(...)
  local holds, results = custom.callback(state, arguments, chain.USER_LEVEL)
  if (not holds) == state.mod then
    local key = custom.negative_key
    if state.mod then key = custom.positive_key end
    require("ravic.luassert.failure").report(state, key, arguments)
  end
  if results then return unpack(results, 1, results.n or #results) end
  return ...
end)

return chain
