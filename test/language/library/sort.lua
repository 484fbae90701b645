local function sorted(list, order)
  table.sort(list, order)
  return table.concat(list, " ")
end
print(sorted({ 3, 1.5, 2.0, math.mininteger })) --> -9223372036854775808 1.5 2.0 3
print(sorted({ "b", "B", "", "ab" })) -->  B ab b
print(sorted({ 1, 3, 2, 5, 4 }, function(a, b) return a > b end)) --> 5 4 3 2 1

local many = {}
for i = 1, 1000 do many[i] = i * 7919 % 1009 end
table.sort(many)
print(many[1], many[500], many[1000]) --> 1  505  1008

print(pcall(table.sort, { 1, 2, 3, 4, 5 }, function() return true end))
--> false  invalid order function for sorting
print(pcall(table.sort, { 1, "a" })) --> false  attempt to compare string with number
