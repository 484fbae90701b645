-- Spies on, or stubs, every function that a table holds at any depth.
local spy = require("luassert.spy")
local stub = require("luassert.stub")
local type, pairs, is_spy = type, pairs, spy.is_spy

--- Calls `visit(owner, key, value)` for each field that is not a table to go into.
local function walk(owner, visit, seen)
  seen[owner] = true
  for key, value in pairs(owner) do
    if type(value) ~= "table" or is_spy(value) then
      visit(owner, key, value)
    elseif not seen[value] then
      walk(value, visit, seen)
    end
  end
end

local mock = {}

function mock.new(object, uses_stubs, answer)
  if type(object) == "function" then return uses_stubs and stub.new(nil, nil, answer) or spy.new(object) end
  if type(object) ~= "table" or is_spy(object) then return object end
  walk(object, function(owner, key, value)
    if type(value) ~= "function" then return end
    if uses_stubs then stub.new(owner, key, answer) else spy.on(owner, key) end
  end, {})
  return object
end

for _, method in ipairs({ "clear", "revert" }) do
  mock[method] = function(object)
    if type(object) ~= "table" then return nil end
    if is_spy(object) then return object[method](object) end
    walk(object, function(_, _, value)
      if is_spy(value) then value[method](value) end
    end, {})
    return object
  end
end

return setmetatable(mock, { __call = function(_, ...) return mock.new(...) end })
