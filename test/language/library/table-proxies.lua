local store = { 3, 1 }
local proxy = setmetatable({}, {
  __index = function(_, index) return store[index] end,
  __newindex = function(_, index, value) store[index] = value end,
  __len = function() return #store end,
})
table.insert(proxy, 2, 2)
print(table.concat(proxy, " ")) --> 3 2 1
table.sort(proxy)
print(table.unpack(proxy)) --> 1  2  3
print(table.remove(proxy, 1), #store, rawlen(proxy)) --> 1  2  0

local sum = 0
for _, value in ipairs(proxy) do sum = sum + value end
print(sum) --> 5
print(pcall(table.concat, setmetatable({}, { __len = function() return "x" end })))
--> false  object length is not an integer
