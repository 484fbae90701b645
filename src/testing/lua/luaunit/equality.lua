-- Deep comparison by luaunit's rules: tables are read through `__pairs` and `__index`, and `__eq` is not used.
local field = require("ravic.field")
local type, pairs, abs = type, pairs, math.abs

local equality = {}

--- `open_left` and `open_right` hold the tables that enclose each side. A cycle must close on both sides at once.
local function equal(left, right, margin, open_left, open_right)
  local kind = type(left)
  if kind ~= type(right) then return false end
  if kind == "number" and margin then return abs(left - right) <= margin end
  if kind ~= "table" then return left == right end

  open_left, open_right = open_left or {}, open_right or {}
  if open_left[left] or open_right[right] then return open_left[left] == open_right[right] end
  open_left[left], open_right[right] = true, true
  local compared = {}
  for key, value in pairs(left) do
    if not equal(value, field(right, key), margin, open_left, open_right) then return false end
    compared[key] = true
  end
  for key in pairs(right) do
    if not compared[key] then return false end
  end
  open_left[left], open_right[right] = nil, nil
  return true
end
equality.equal = equal

function equality.key_of(container, wanted)
  if type(container) ~= "table" then return nil end
  for key, value in pairs(container) do
    if equal(value, wanted) then return key end
  end
  return nil
end

local function includes(container, items)
  for _, item in pairs(items) do
    if equality.key_of(container, item) == nil then return false end
  end
  return true
end

--- Whether each has all the values of the other, under any keys and however often.
function equality.same_items(left, right)
  if type(left) ~= "table" or type(right) ~= "table" then return left == right end
  return includes(left, right) and includes(right, left)
end

return equality
