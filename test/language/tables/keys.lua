local t = {}
t[1.0], t[2^53], t[-0.0], t[1.5], t["1"], t[true] = "one", "big", "zero", "half", "text", "yes"
print(t[1], t[1 << 53], t[0], t[3 / 2], t["1"], t[1 == 1], t[(1 << 53) + 1])
--> one  big  zero  half  text  yes  nil
print(math.type(next({ [2.0] = true })), math.type(next({ [2^63] = true }))) --> integer  float
t[math.huge], t[math.mininteger] = "infinite", "least"
print(t[1 / 0], t[-2^63], t[nil], t[0 / 0]) --> infinite  least  nil  nil
print(pcall(function() t[nil] = 1 end)) --> false  keys.lua:8: table index is nil
print(pcall(function() t[0 / 0] = 1 end)) --> false  keys.lua:9: table index is NaN
