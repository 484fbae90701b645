local fs = {}
for i = 1, 2 do fs[#fs + 1] = function() i = i + 10; return i end end
for _, v in ipairs({ "a", "b" }) do fs[#fs + 1] = function() return v end end
local n = 0
repeat n = n + 1; local copy = n; fs[#fs + 1] = function() return copy end until copy == 2
print(fs[1](), fs[1](), fs[2](), fs[3](), fs[4](), fs[5](), fs[6]()) --> 11  21  12  a  b  1  2
