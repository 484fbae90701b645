local function total(values)
  local sum = 0
  for i = 1, #values do sum = sum + values[i] end
  return sum
end
local values = {}
for i = 1, 1000 do values[i] = i end
print(total(values)) --> 500500
values[900] = 2147483647
print(total(values)) --> 2147983247
values[901] = math.maxinteger
print(total(values)) --> -9223372034706793463
values[901] = 0.5
print(total(values)) --> 2147982346.5
values[902] = "2"
print(total(values)) --> 2147981446.5
print((pcall(total, { 1, 2, {} }))) --> false
