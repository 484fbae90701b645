local print = print
local function sandboxed(_ENV) value = value + 1; return print end
local env = { value = 1 }
print(sandboxed(env) == print, env.value, value) --> true  2  nil
print(load("return value", "chunk", "t", env)()) --> 2
setmetatable(_G, { __index = function(_, name) return "no " .. name end })
print(missing, _G == _ENV, _VERSION) --> no missing  true  Lua 5.3
_ENV = nil
print(missing) --> error: attempt to index a nil value (upvalue '_ENV')
