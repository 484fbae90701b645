local max, min = math.maxinteger, math.mininteger
print(1 == 1.0, -0.0 == 0, 1 < 1.5, 2 <= 2.0) --> true  true  true  true
print(max + 0.0 == max, max < max + 0.0, min + 0.0 == min, min <= -2^63) --> false  true  true  true
print((1 << 53) + 1 == 2^53, (1 << 53) + 1 > 2^53, 1 << 53 == 2^53) --> false  true  true
print(max < math.huge, min > -math.huge, max < 0 / 0, min >= 0 / 0) --> true  true  false  false
