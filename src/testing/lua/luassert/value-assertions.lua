-- Assertions on plain values. Each takes the chain's state and the user's arguments, and gives those back.
local compare = require("ravic.luassert.compare")
local select, type, tonumber, same = select, type, tonumber, compare.same

local assertions = {}

local function failure()
  return require("ravic.luassert.failure")
end

local function need(name, least, count)
  if count < least then failure().too_few(name, least, count) end
end

function assertions.same(state, ...)
  local expected, actual, note = ...
  if actual == nil then need("same", 2, select("#", ...)) end
  local holds, path = same(expected, actual)
  if holds ~= state.mod then failure().comparison("same", state, expected, actual, note, path) end
  return ...
end

function assertions.equals(state, ...)
  local expected, actual, note = ...
  if actual == nil then need("equals", 2, select("#", ...)) end
  if (expected == actual) ~= state.mod then failure().comparison("equals", state, expected, actual, note) end
  return ...
end
assertions.equal = assertions.equals

for name, wanted in pairs({ ["true"] = true, ["false"] = false }) do
  assertions[name] = function(state, ...)
    local value, note = ...
    if (value == wanted) ~= state.mod then failure().of("same", state, { value, wanted, n = 2 }, note) end
    return ...
  end
end

for name, is_falsy in pairs({ truthy = false, falsy = true }) do
  assertions[name] = function(state, ...)
    local value, note = ...
    if value == nil then need(name, 1, select("#", ...)) end
    if ((not value) == is_falsy) ~= state.mod then failure().of(name, state, { value, n = 1 }, note) end
    return ...
  end
end

for name in ("nil boolean number string table function userdata thread"):gmatch("%S+") do
  assertions[name] = function(state, ...)
    local value, note = ...
    if (type(value) == name) ~= state.mod then
      failure().of("same", state, { value, "type " .. name, n = 2, nofmt = { [2] = true } }, note)
    end
    return ...
  end
end

local function number_argument(position, value)
  return tonumber(value) or failure().not_a_number(position, "near", value)
end

function assertions.near(state, ...)
  need("near", 3, select("#", ...))
  local expected, actual, tolerance, note = ...
  local centre, value = number_argument(1, expected), number_argument(2, actual)
  tolerance = number_argument(3, tolerance)
  if compare.is_near(value, centre, tolerance) ~= state.mod then
    failure().of("near", state, { actual, expected, tolerance, nofmt = { [3] = true } }, note)
  end
  return ...
end

function assertions.unique(state, ...)
  local list, is_deep, note = ...
  if is_deep ~= nil and type(is_deep) ~= "boolean" then is_deep, note = note == true, is_deep end
  if type(list) ~= "table" and type(list) ~= "userdata" then
    failure().misuse("bad argument #1 to 'unique' (table expected, got " .. type(list) .. ")")
  end
  if compare.is_unique(list, is_deep) ~= state.mod then failure().of("unique", state, { list }, note) end
  return ...
end

function assertions.returned_arguments(state, ...)
  local expected, count = tostring((...)), tostring(select("#", ...) - 1)
  if (expected == count) ~= state.mod then
    failure().of("returned_arguments", state, { expected, count, nofmt = { true, true } })
  end
  return ...
end

local function last_index(array)
  local last = 0
  for key in pairs(array) do
    if math.type(key) == "integer" and key > last then last = key end
  end
  return last
end

function assertions.holes(state, length)
  local array, field = rawget(state, "payload"), require("ravic.field")
  if array == nil then failure().raise("No array set, please use the array modifier to set the array to validate") end
  if length == nil then length = last_index(array) end
  if type(length) ~= "number" then
    failure().raise("expected array length to be of type 'number', got: " .. tostring(length))
  end
  local index = 1
  while index <= length and field(array, index) ~= nil do index = index + 1 end
  local hole = index <= length and index or nil
  if (hole ~= nil) ~= state.mod then failure().of("array_holes", state, { hole }) end
  if hole then return hole end
end

return assertions
