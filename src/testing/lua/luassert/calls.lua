-- Records of arguments and results. A record has `vals`, copied at the time, and `refs`, the values themselves.
local kinds = require("ravic.luassert.kinds")
local compare = require("ravic.luassert.compare")
local type, next, setmetatable, pack = type, next, setmetatable, table.pack
local metatable_of, set_metatable = debug.getmetatable, debug.setmetatable

local calls = {}

function calls.list(...)
  return setmetatable(pack(...), kinds.ArgumentList)
end

--- Keys, metatables, spies and matchers are shared with the original.
local function copy(value, copies)
  if type(value) ~= "table" or kinds.is_spy(value) or kinds.is_matcher(value) then return value end
  copies = copies or {}
  local result = copies[value]
  if result then return result end
  result = {}
  copies[value] = result
  for key, item in next, value do result[key] = copy(item, copies) end
  return set_metatable(result, metatable_of(value))
end
calls.copy = copy

function calls.record(...)
  local copied, originals = calls.list(...), calls.list(...)
  for index = 1, copied.n do copied[index] = copy(copied[index]) end
  return { vals = copied, refs = originals }
end

--- `expected` is a list of values and matchers.
function calls.fits(record, expected)
  local count = record.vals.n
  if count ~= (expected.n or #expected) then return false end
  for index = 1, count do
    local wanted = expected[index]
    if kinds.is_matcher(wanted) then
      local values = wanted.name == "ref" and record.refs or record.vals
      if not wanted(values[index]) then return false end
    elseif not compare.same_or_eq(record.vals[index], wanted) then
      return false
    end
  end
  return true
end

--- Whether any record fits, and the values of the last that does, or else of the last of all.
function calls.find(records, expected)
  for index = #records, 1, -1 do
    if calls.fits(records[index], expected) then return true, records[index].vals end
  end
  local last = records[#records]
  return false, last and last.vals
end

return calls
