print("10" + 1, "3" * "4", " 0x10 " + 0, "1e1" + 0, -"2", "7" // 2) --> 11.0  12.0  16.0  10.0  -2.0  3.0
print(1 .. 2, 1.5 .. "", -0.0 .. "", math.mininteger .. "") --> 12  1.5  -0.0  -9223372036854775808
print(pcall(function() return "ten" + 1 end))
--> false  coercion.lua:3: attempt to perform arithmetic on a string value
print(pcall(function() return "" + 1 end))
--> false  coercion.lua:5: attempt to perform arithmetic on a string value
print(pcall(function() return "a" .. true end))
--> false  coercion.lua:7: attempt to concatenate a boolean value
