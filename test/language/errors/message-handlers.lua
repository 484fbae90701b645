print(xpcall(function(a, b) return a + b end, error, 1, 2)) --> true  3
local function failingLine() return debug.getinfo(2, "l").currentline end
print(xpcall(function() return {} + 1 end, failingLine)) --> false  3
print(xpcall(function() return pcall(error, "inner") end, function() return "unused" end))
--> true  false  inner
print((xpcall(error, error))) --> false
