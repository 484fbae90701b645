print(1e13, 1e14, 0.1 + 0.2, -0.0, 1 / 3) --> 10000000000000.0  1e+14  0.3  -0.0  0.33333333333333
print(1234567890123.25, 1234567890123.75, 99999999999999.5) --> 1234567890123.2  1234567890123.8  1e+14
print(tonumber(" 12 "), tonumber("-0"), tonumber("-0.0"), tonumber("1."), tonumber(".5e1"))
--> 12  0  -0.0  1.0  5.0
print(tonumber("9223372036854775807"), tonumber("9223372036854775808"))
--> 9223372036854775807  9.2233720368548e+18
print(tonumber("0x10"), tonumber("0x1ffffffffffffffff"), tonumber("0x.8p1"), tonumber("0x1p-1074"))
--> 16  -1  1.0  4.9406564584125e-324
print(tonumber("0x1.00000000000008") == 1, tonumber("0x1.000000000000080000001") > 1) --> true  true
print(tonumber(""), tonumber("1e"), tonumber("0x"), tonumber("inf"), tonumber("1 2"), tonumber("1\0"))
--> nil  nil  nil  nil  nil  nil
print(tonumber("zz", 36), tonumber(" -101 ", 2), tonumber("8", 8)) --> 1295  -5  nil
print(tonumber((" "):rep(200000) .. "1" .. (" "):rep(200000) .. "x")) --> nil
