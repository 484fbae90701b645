local list: integer[] = { 3, 1 }
table.insert(list, 2, 1 << 40)
table.insert(list, -2.0)
table.sort(list)
print(table.concat(list, " ")) --> -2 1 3 1099511627776
print(table.remove(list, 1), table.remove(list), rawlen(list)) --> -2  1099511627776  2
print(next(list, 1)) --> 2  3

-- A refused value leaves the array as it was.
print((pcall(table.insert, list, 1, 0.5)), table.unpack(list)) --> false  1  3

local fixed = table.numarray(4, 1)
table.move(list, 1, 2, 3, fixed)
table.sort(table.slice(fixed, 3, 2), function(a, b) return a > b end)
print(table.unpack(fixed)) --> 1.0  1.0  3.0  1.0
print((pcall(table.insert, fixed, 1)), (pcall(table.remove, fixed))) --> false  false
print(pcall(setmetatable, {}, list)) --> false  bad argument #2 to 'setmetatable' (Lua table expected)
rawset(list, 4, 0) --> error: array out of bounds
