local a, b = 0xF0F0F0F0F0F0F0F0, 0x00FF00FF00FF00FF
print(a & b, a | b, a ~ b, ~a)
--> 67555025218437360  -1080880403494997761  -1148435428713435121  1085102592571150095
print(0xFFFFFFFF & -1, 0x80000000 | 0, ~0xFFFFFFFF) --> 4294967295  2147483648  -4294967296
print(2.0 | 1, "6" & 3, "0x10" | 0, 2^53 | 0) --> 3  2  16  9007199254740992
print(pcall(function(x) return x | 0 end, 1.5))
--> false  bitwise-operators.lua:6: number (local 'x') has no integer representation
print(pcall(function(x) return x | 0 end, 2^63))
--> false  bitwise-operators.lua:8: number (local 'x') has no integer representation
print(pcall(function(x) return x & 1 end, {}))
--> false  bitwise-operators.lua:10: attempt to perform bitwise operation on a table value (local 'x')
