local function overflows(f)
  local ok, message = pcall(f)
  return ok, message:match("stack overflow")
end
local mirror = setmetatable({}, { __index = function(t, key) return t[key] .. "" end })
local function substitute() return (("x"):gsub(".", substitute)) end
local function nest() return (coroutine.wrap(nest)()) end
print(overflows(function() return mirror.x end)) --> false  stack overflow
print(overflows(substitute)) --> false  stack overflow
print(overflows(nest)) --> false  stack overflow
