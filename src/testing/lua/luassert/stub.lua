-- A stub is a spy that answers in place of the function that it replaces.
local kinds = require("ravic.luassert.kinds")
local calls = require("ravic.luassert.calls")
local replace = require("ravic.luassert.replace")
local spy = require("luassert.spy")
local select, type, pack, unpack = select, type, table.pack, table.unpack

local function constant(...)
  local results = pack(...)
  return function() return unpack(results, 1, results.n) end
end

local function answering_spy(default)
  local rules = {}
  local self = spy.new(function(...)
    if rules[1] then
      local arguments = calls.list(...)
      local call = { vals = arguments, refs = arguments }
      for index = 1, #rules do
        if calls.fits(call, rules[index].expected) then return rules[index].answer(...) end
      end
    end
    return default(...)
  end)

  local function choices(choose)
    local function invokes(answer)
      choose(answer)
      return self
    end
    return { invokes = invokes, returns = function(...) return invokes(constant(...)) end }
  end

  self.by_default = choices(function(answer) default = answer end)
  self.returns, self.invokes = self.by_default.returns, self.by_default.invokes
  function self.on_call_with(...)
    local expected = calls.record(...).vals
    return choices(function(answer) rules[#rules + 1] = { expected = expected, answer = answer } end)
  end
  return self
end

local function refuse(reason)
  require("ravic.luassert.failure").raise("stub.new(): " .. reason)
end

local stub = {}

--- After the key come the results to give, or one function that works them out.
function stub.new(target, key, ...)
  if target == nil and key == nil then target, key = {}, "" end
  if type(target) ~= "table" or key == nil then refuse("needs a table and a key") end
  local original = target[key]
  if original ~= nil and not kinds.is_callable(original) then
    refuse("the field must be callable or nil, but is a " .. type(original))
  end
  local is_answer = select("#", ...) == 1 and kinds.is_callable((...))
  return replace(target, key, answering_spy(is_answer and ... or constant(...)))
end

return setmetatable(stub, { __call = function(_, ...) return stub.new(...) end })
