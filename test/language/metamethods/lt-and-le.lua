local meta = { __lt = function(a, b) return a.n < b.n and 1 or nil end }
local one, two = setmetatable({ n = 1 }, meta), setmetatable({ n = 2 }, meta)
print(one < two, one > two) --> true  false
-- Without __le, a <= b is not (b < a).
print(one <= two, one >= two, one <= one) --> true  false  true
meta.__le = function() return false end
print(one <= two, 1 <= one) --> false  false
