print(1.0, 1.5 + 1.5, 6 / 2, 2 ^ 2, 7 // 2.0, 7 % 2.0, 1e3) --> 1.0  3.0  3.0  4.0  3.0  1.0  1000.0
print(math.type(0.5 * 2), math.type(1 + 0.0), math.type(-1.0)) --> float  float  float
local t = { 0.5 + 0.5, x = 4 / 2 }
print(t[1], t.x, 3.0 .. "") --> 1.0  2.0  3.0
