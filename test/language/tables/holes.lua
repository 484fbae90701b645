-- Any border would be right, but programs rely on these, which the reference gives.
local function filled(...)
  local list = {}
  for index = 1, select("#", ...) do list[index] = (select(index, ...)) end
  return list
end
print(#filled(1, 2, nil, 4), #filled(1, nil, 3, 4, 5), #filled(nil, 2, 3, 4)) --> 4	5	4
print(#filled(1, nil, 3), #filled(1, 2, 3, nil, 5), #filled(1, 2, 3, nil, 5, 6)) --> 1	3	3

-- Assigning during a traversal moves no key.
local list = { [4] = 4, [3] = 3 }
list[1] = 1
local visits = 0
for key, value in pairs(list) do
  list[key] = value + 1
  visits = visits + 1
end
print(visits, list[1], list[3], list[4]) --> 3	2	4	5
