local list = { 1, 2, 3 }
table.insert(list, 4)
table.insert(list, 1, 0)
print(table.concat(list, " ")) --> 0 1 2 3 4
print(table.remove(list), table.remove(list, 1), table.remove(list, 4), #list) --> 4  0  nil  3
print(table.remove({}), table.remove({ [0] = "zero" })) --> nil  zero
print(table.concat(table.move(list, 1, 3, 2), " ")) --> 1 1 2 3
print(table.concat(table.move(list, 2, 4, 1, {}), " ")) --> 1 2 3
print(table.pack(1, nil, nil).n, table.unpack({ 1, 2 }, 0, 3)) --> 3  nil  1  2  nil

local queue = {}
for i = 1, 100 do table.insert(queue, 1, i) end
print(table.remove(queue, 1), table.remove(queue, 10), queue[10], #queue) --> 100  90  89  98

print(pcall(table.insert, list, 9, 0)) --> false  bad argument #2 to 'table.insert' (position out of bounds)
print(pcall(table.insert, list)) --> false  wrong number of arguments to 'insert'
print(pcall(table.concat, { 1, {} })) --> false  invalid value (table) at index 2 in table for 'concat'
print(pcall(table.unpack, {}, 1, 1 << 40)) --> false  too many results to unpack
print(pcall(table.move, {}, 1, 2, math.maxinteger))
--> false  bad argument #4 to 'table.move' (destination wrap around)
