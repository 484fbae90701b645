local function shift(a, n) return a << n, a >> n end
print(shift(1, 31)) --> 2147483648  0
print(shift(1, 32)) --> 4294967296  0
print(shift(1, 63)) --> -9223372036854775808  0
print(shift(-1, 1)) --> -2  9223372036854775807
print(shift(-1, 32)) --> -4294967296  4294967295
print(shift(-1, 64)) --> 0  0
print(shift(256, -4)) --> 16  4096
print(shift(-1, math.mininteger)) --> 0  0
print(shift(0x123456789, 0)) --> 4886718345  4886718345
