-- Deep comparison by luassert's rules, which are not raw: a missing key is looked up through `__index`,
-- and inner tables that share an `__eq` are compared by it.
local field = require("ravic.field")
local type, next, pairs, rawequal, metatable_of = type, next, pairs, rawequal, debug.getmetatable

local compare = {}

local function share_eq(left, right)
  local metatable = metatable_of(left)
  return metatable ~= nil and rawequal(metatable, metatable_of(right)) and metatable.__eq ~= nil
end

--- A pair met before counts as equal: if it is not, the first meeting finds that out.
local function meet(met, left, right)
  local partners = met[left]
  if not partners then
    met[left] = { [right] = true }
  elseif partners[right] then
    return false
  else
    partners[right] = true
  end
  return true
end

--- The keys that lead to a difference, innermost first, or nil if there is none.
local function difference(left, right, met)
  for key, value in next, left do
    local other = field(right, key)
    if type(value) ~= "table" or type(other) ~= "table" or share_eq(value, other) then
      if value ~= other then return { key } end
    elseif not rawequal(value, other) then
      met = met or {}
      local path = meet(met, value, other) and difference(value, other, met)
      if path then
        path[#path + 1] = key
        return path
      end
    end
  end
  for key in next, right do
    if field(left, key) == nil then return { key } end
  end
  return nil
end

--- Ignores the `__eq` of the two values themselves. For tables that differ, also gives the path to a difference.
function compare.same(left, right)
  if type(left) ~= "table" or type(right) ~= "table" then return left == right end
  local path = not rawequal(left, right) and difference(left, right)
  if path then return false, path end
  return true
end

function compare.same_or_eq(left, right)
  if share_eq(left, right) then return left == right end
  return compare.same(left, right)
end

function compare.is_unique(list, is_deep)
  local earlier = {}
  for _, value in pairs(list) do
    for index = 1, #earlier do
      if value == earlier[index] or is_deep and compare.same(value, earlier[index]) then return false end
    end
    earlier[#earlier + 1] = value
  end
  return true
end

function compare.is_near(actual, expected, tolerance)
  return expected - tolerance <= actual and actual <= expected + tolerance
end

return compare
