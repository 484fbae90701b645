print(("hello"):sub(2, -2), ("hello"):sub(math.mininteger, math.maxinteger), #("hello"):sub(4, 2))
--> ell  hello  0
print(("abc"):byte(-2, 10)) --> 98  99
print(string.char(72, 105), ("abc"):reverse(), string.len(1234)) --> Hi  cba  4
print(("ab"):rep(3, "-"), #(""):rep(1 << 20), #("a"):rep(-1)) --> ab-ab-ab  0  0
print(("a\xe9"):upper():byte(1, 2)) --> 65  233
print(pcall(string.rep, "ab", 1 << 40)) --> false  resulting string too large
print(pcall(string.char, 256)) --> false  bad argument #1 to 'string.char' (value out of range)
