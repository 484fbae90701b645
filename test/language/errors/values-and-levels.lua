local function fail(level) error("failed", level) end
local function caller(level)
  fail(level)
end
print(pcall(caller, 0)) --> false  failed
print(pcall(caller, 1)) --> false  values-and-levels.lua:1: failed
print(pcall(caller, 2)) --> false  values-and-levels.lua:3: failed
print(pcall(error)) --> false  nil
print(math.type(select(2, pcall(error, 42, 0))), select(2, pcall(error, { code = 1 })).code) --> integer  1
print(pcall(assert, false)) --> false  assertion failed!
print(pcall(assert, nil, "as given")) --> false  as given
