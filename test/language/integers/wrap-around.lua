local max, min = math.maxinteger, math.mininteger
print(max, min) --> 9223372036854775807  -9223372036854775808
print(max + 1 == min, min - 1 == max) --> true  true
print(max * 2, max * max, min * -1, -min) --> -2  1  -9223372036854775808  -9223372036854775808
print(min // -1, min % -1, math.abs(min)) --> -9223372036854775808  0  -9223372036854775808
print(4294967296 * 4294967296, 4294967297 * 4294967295) --> 0  -1
print(3037000500 * 3037000500) --> -9223372036709301616
