local function values(first, last, step)
  local seen = {}
  for i = first, last, step do seen[#seen + 1] = i end
  return "[" .. table.concat(seen, " ") .. "]"
end
print(values(1, 3, 1), values(3, 1, -1), values(1, 0, 1), values(1, 6, 2)) --> [1 2 3]  [3 2 1]  []  [1 3 5]
print(values(1, 2, 0.5), values(1.0, 2, 1), values(1, 2.9, 1), values(-1, -2.9, -1))
--> [1.0 1.5 2.0]  [1.0 2.0]  [1 2]  [-1 -2]
print(values(9007199254740991, 9007199254740993, 1)) --> [9007199254740991 9007199254740992 9007199254740993]
print(values(math.maxinteger - 2, math.maxinteger - 1, 1), values(1, -math.huge, 1))
--> [9223372036854775805 9223372036854775806]  []
print(pcall(values, "x", 1, 1)) --> false  numeric-for.lua:3: 'for' initial value must be a number
print(pcall(values, 1, {}, 1)) --> false  numeric-for.lua:3: 'for' limit must be a number
print(pcall(values, 1, 2, nil)) --> false  numeric-for.lua:3: 'for' step must be a number
