local calls = 0
local meta = { __eq = function(a, b) calls = calls + 1; return a.id == b.id and "truthy" or nil end }
local a, b, c = setmetatable({ id = 1 }, meta), setmetatable({ id = 1 }, meta), { id = 2 }
print(a == b, a ~= b, c == a, calls) --> true  false  false  3
print(a == a, a == 1, rawequal(a, b), calls) --> true  false  false  3
