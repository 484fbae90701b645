-- The built-in matchers. Each takes the user's arguments, and gives a test that returns a boolean.
local kinds = require("ravic.luassert.kinds")
local compare = require("ravic.luassert.compare")
local select, type, tonumber = select, type, tonumber

local matchers = {}

local function failure()
  return require("ravic.luassert.failure")
end

local function need(name, least, ...)
  if select("#", ...) < least then failure().too_few(name, least, select("#", ...)) end
  return ...
end

local function fixed(name, test)
  matchers[name] = function() return test end
end

fixed("true", function(value) return value == true end)
fixed("false", function(value) return value == false end)
fixed("truthy", function(value) return not not value end)
fixed("falsy", function(value) return not value end)
for name in ("nil boolean number string table function userdata thread"):gmatch("%S+") do
  fixed(name, function(value) return type(value) == name end)
end

function matchers.equals(...)
  local expected = need("equals", 1, ...)
  return function(value) return value == expected end
end
matchers.equal = matchers.equals

function matchers.same(...)
  local expected = need("same", 1, ...)
  return function(value) return (compare.same(value, expected)) end
end

local HAS_IDENTITY = { table = true, ["function"] = true, thread = true, userdata = true }

--- Differs from `equals` in what a spy gives it: the argument itself, and not the copy.
function matchers.ref(...)
  local kind = type((need("ref", 1, ...)))
  if not HAS_IDENTITY[kind] then failure().bad_argument(1, "ref", "object", kind) end
  return matchers.equals(...)
end

function matchers.near(...)
  local expected, tolerance = need("near", 2, ...)
  expected = tonumber(expected) or failure().not_a_number(1, "near", expected)
  tolerance = tonumber(tolerance) or failure().not_a_number(2, "near", tolerance)
  return function(value)
    value = tonumber(value)
    return value ~= nil and compare.is_near(value, expected, tolerance)
  end
end

function matchers.matches(...)
  local pattern, init, plain = need("matches", 1, ...)
  if type(pattern) ~= "string" then failure().bad_argument(1, "matches", "string", type(pattern)) end
  if init ~= nil and not tonumber(init) then failure().bad_argument(2, "matches", "number", type(init)) end
  return function(value)
    return (kinds.has_text(value) or type(value) == "number") and tostring(value):find(pattern, init, plain) ~= nil
  end
end
matchers.match = matchers.matches

function matchers.unique(is_deep)
  return function(value) return type(value) == "table" and compare.is_unique(value, is_deep) end
end

--- The first part whose answer is `decisive` settles the whole as `verdict`.
local function composite(name, decisive, verdict)
  matchers[name] = function(...)
    local parts = table.pack(need(name, 1, ...))
    for index = 1, parts.n do
      if not kinds.is_matcher(parts[index]) then failure().bad_argument(index, name, "matcher", type(parts[index])) end
    end
    return function(value)
      for index = 1, parts.n do
        if parts[index](value) == decisive then return verdict end
      end
      return not verdict
    end
  end
end

composite("all_of", false, false)
composite("any_of", true, true)
composite("none_of", true, false)

return matchers
