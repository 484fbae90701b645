print(math.floor(-0.5), math.ceil(-0.5), math.floor(1e100), math.floor(2^62))
--> -1  0  1e+100  4611686018427387904
print(math.abs(math.mininteger), math.abs(-0.0), math.sqrt(4)) --> -9223372036854775808  0.0  2.0
print(math.fmod(-7, 2), math.fmod(-6, 2), math.fmod(7.5, -2), math.fmod(math.mininteger, -1))
--> -1  0  1.5  0
print(math.modf(-2.5)) --> -2  -0.5
print(math.max(1, 2.0, 2), math.min(2^63, math.maxinteger), math.max("a", "b"))
--> 2.0  9223372036854775807  b
print(math.log(8, 2), math.log(1000, 10), math.log(1)) --> 3.0  3.0  0.0
print(math.tointeger(3.0), math.tointeger(3.5), math.type(1), math.type(1.0), math.type("1"))
--> 3  nil  integer  float  nil
print(math.ult(1, -1), math.ult(-1, 1)) --> true  false
print(pcall(math.fmod, 1, 0)) --> false  bad argument #2 to 'math.fmod' (zero)
