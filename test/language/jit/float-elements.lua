local function floats(n)
  local list = {}
  for i = 1, n do list[i] = i / 2 end
  return list
end
local function double(list)
  for i = 1, #list do list[i] = list[i] + list[i] end
  return list
end
local list = double(floats(1000))
print(#list, list[1], list[1000], list[1001], list[0]) --> 1000  1.0  1000.0  nil  nil
list[500] = 500
print(double(list)[500], list[501]) --> 1000  1002.0

list = floats(1000)
list[1000], list[1002] = nil, 0.25
list[1000] = -0.0
list[1001] = 1 / 0
print(#list, list[1000], list[1001], list[1002]) --> 1002  -0.0  inf  0.25

list = floats(3)
list[5] = 5.0
table.insert(list, 2.0)
print(#list, table.concat(list, " "), next(list, 4)) --> 5  0.5 1.0 1.5 2.0 5.0  5  5.0
