local function run(f, a, b)
  for i = 1, 300 do f(i, 3) end
  return f(a, b)
end
print(run(function(a, b) return a + b end, 2147483647, 1)) --> 2147483648
print(run(function(a, b) return a - b end, -9007199254740991, 2)) --> -9007199254740993
print(run(function(a, b) return 1 / (a * b) end, 0, -5)) --> inf
print(run(function(a, b) return a % b end, -7, 3), run(function(a, b) return a % b end, 7, -3)) --> 2  -2
print(run(function(a, b) return a // b end, -7, 2), run(function(a) return -a end, -2147483648)) --> -4  2147483648
print(run(function(a, b) return a << b end, 1, 63), run(function(a, b) return a >> b end, -1, 1)) --> -9223372036854775808  9223372036854775807
print(pcall(run, function(a, b) return a % b end, 1, 0)) --> false  integer-edges.lua:11: attempt to perform 'n%0'

local hash = -3750763034362895579
for i = 1, 1000 do hash = (hash ~ i) * 1099511628211 end
print(hash) --> 1349609666017460685
local seed = 1
for _ = 1, 1000 do seed = (seed * 1103515245 + 12345) % 2147483647 end
print(seed) --> 280637656
