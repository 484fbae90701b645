local t = {}
for i = 1, 3000 do t["k" .. i] = i end
for i = 1, 3000, 2 do t["k" .. i] = nil end
local sum = 0
for _, value in pairs(t) do sum = sum + value end
print(sum, t.k1, t.k2, t.k3000) --> 2251500  nil  2  3000
