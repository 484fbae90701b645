local a, b, c = 1, 2
print(a, b, c) --> 1  2  nil
a, b, c = b, a, a + b, print("extra values are evaluated") --> extra values are evaluated
print(a, b, c) --> 2  1  3
local i, t = 1, {}
i, t[i] = i + 1, "first"
print(i, t[1], t[2]) --> 2  first  nil
local old = t
t.x, t = "old", {}
print(old.x, t.x) --> old  nil
