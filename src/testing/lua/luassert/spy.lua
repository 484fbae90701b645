-- A spy passes its calls on to a function, and records their arguments and results.
local kinds = require("ravic.luassert.kinds")
local calls = require("ravic.luassert.calls")
local replace = require("ravic.luassert.replace")
local settings = require("luassert.state")
local type, setmetatable = type, setmetatable

local methods = {}

function methods:clear()
  self.calls, self.returnvals = {}, {}
  return self
end

function methods:called(times, test)
  local count = #self.calls
  if test then return test(count, times), count end
  if times then return count == times, count end
  return count > 0, count
end

function methods:called_with(expected)
  return calls.find(self.calls, expected)
end

function methods:returned_with(expected)
  return calls.find(self.returnvals, expected)
end

local function keep(records, ...)
  records[#records + 1] = calls.record(...)
  return ...
end

local function keep_results(self, ...)
  return keep(self.returnvals, ...)
end

kinds.Spy.__index = methods

function kinds.Spy:__call(...)
  return keep_results(self, self.callback(keep(self.calls, ...)))
end

local spy = { is_spy = kinds.is_spy }

function spy.new(callback)
  callback = callback or function() end
  if not kinds.is_callable(callback) then
    local message = "Cannot spy on type '" .. type(callback) .. "', only on functions or callable elements"
    require("ravic.luassert.failure").misuse(message)
  end
  local self = setmetatable({ callback = callback }, kinds.Spy):clear()
  -- Each spy has a function of its own, so no two compare as the same.
  function self.revert()
    self.reverted = true
    return callback
  end
  settings.add_spy(self)
  return self
end

function spy.on(target, key)
  if target == nil or key == nil then require("ravic.luassert.failure").misuse("spy.on needs a table and a key") end
  return replace(target, key, spy.new(target[key]))
end

return setmetatable(spy, { __call = function(_, callback) return spy.new(callback) end })
