print(5.5 % 2, -5.5 % 2, 5.5 % -2, -5.5 // 2) --> 1.5  0.5  -0.5  -3.0
print(1 % math.huge, -1 % math.huge, 1 % -math.huge) --> 1.0  inf  -inf
print(2 ^ -1, 2 ^ 0.5, (-2) ^ 3, 0 ^ 0) --> 0.5  1.4142135623731  -8.0  1.0
print(1 ^ math.huge, (-1) ^ math.huge, 1 ^ (0 / 0)) --> 1.0  1.0  1.0
