local function show(v) return type(v) == "table" and "T" or v end
local x = setmetatable({ 1, 2 }, {
  __concat = function(a, b) return "(" .. show(a) .. show(b) .. ")" end,
  __len = function() return "any value" end,
})
print(x .. "a", 1 .. x, "a" .. "b" .. x .. "c" .. "d") --> (Ta)  (1T)  ab(Tcd)
print(#x, rawlen(x)) --> any value  2
