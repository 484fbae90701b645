-- The module `luassert.util`, which registered assertions and matchers lean on. Lists keep their length in `n`.
local kinds = require("ravic.luassert.kinds")
local compare = require("ravic.luassert.compare")
local calls = require("ravic.luassert.calls")

local util = {
  pack = table.pack,
  callable = kinds.is_callable,
  hastostring = kinds.has_text,
  is_arglist = kinds.is_argument_list,
  make_arglist = calls.list,
}

local function length(list)
  return list.n or #list
end

function util.unpack(list, first, last)
  return table.unpack(list, first or 1, last or length(list))
end

function util.deepcompare(left, right, ignores_eq)
  if ignores_eq then return compare.same(left, right) end
  return compare.same_or_eq(left, right)
end

function util.shallowcopy(value)
  if type(value) ~= "table" then return value end
  local copy = {}
  for key, item in next, value do copy[key] = item end
  return debug.setmetatable(copy, debug.getmetatable(value))
end

function util.deepcopy(value, copies_metatable)
  local copy = calls.copy(value)
  if copies_metatable and not rawequal(copy, value) then
    debug.setmetatable(copy, calls.copy(debug.getmetatable(value)))
  end
  return copy
end

function util.copyargs(list)
  return calls.record(util.unpack(list))
end

function util.matchargs(records, expected)
  for index = #records, 1, -1 do
    if calls.fits(records[index], expected) then return records[index] end
  end
  return nil
end

function util.tinsert(list, ...)
  local last = length(list)
  local position, value = ...
  if select("#", ...) < 2 then position, value = nil, position end
  position = position or last + 1
  table.move(list, position, last, position + 1)
  list[position] = value
  list.n = math.max(last + 1, position)
end

function util.tremove(list, position)
  local last = length(list)
  position = position or last
  local removed = list[position]
  table.move(list, position + 1, last, position)
  list[math.max(position, last)] = nil
  list.n = position > last and last or math.max(last - 1, 0)
  return removed
end

function util.cleararglist(list)
  for index = 1, length(list) do list[index] = nil end
  list.n = nil
end

--- The first level above `level` that is in another file, as the caller would pass it to `error`.
function util.errorlevel(level)
  level = level or 1
  local start = debug.getinfo(level + 1, "S")
  repeat
    level = level + 1
    local frame = debug.getinfo(level + 1, "S")
  until not frame or frame.source ~= start.source
  return level
end

return util
