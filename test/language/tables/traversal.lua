local t = { 10, 20, 30, a = 1, b = 2, [2.5] = 3, [false] = 4 }
local count, sum = 0, 0
for key, value in pairs(t) do
  count, sum = count + 1, sum + value
  t[key] = nil
end
print(count, sum, next(t)) --> 7  70  nil
for i, value in ipairs({ "a", false, nil, "d" }) do print(i, value) end
--> 1  a
--> 2  false
print(pcall(next, {}, "absent")) --> false  invalid key to 'next'
