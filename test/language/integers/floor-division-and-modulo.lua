local function divide(a, b) return a // b, a % b end
print(divide(7, 2)) --> 3  1
print(divide(-7, 2)) --> -4  1
print(divide(7, -2)) --> -4  -1
print(divide(-7, -2)) --> 3  -1
print(divide(-6, 3)) --> -2  0
print(divide(math.mininteger, math.maxinteger)) --> -2  9223372036854775806
print(divide(-1, math.maxinteger)) --> -1  9223372036854775806
print(divide(9007199254740991, -9007199254740990)) --> -2  -9007199254740989
print(pcall(divide, 1, 0)) --> false  floor-division-and-modulo.lua:1: attempt to divide by zero
print(pcall(function(a) return a % 0 end, 1))
--> false  floor-division-and-modulo.lua:11: attempt to perform 'n%0'
