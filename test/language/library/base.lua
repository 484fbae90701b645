print(select("#"), select("#", nil, nil), select(-1, "a", "b"), select(2, "a", "b", "c")) --> 0  2  b  b  c
print(rawequal(1, 1.0), rawlen("abc"), rawget(rawset({}, 1, "x"), 1)) --> true  3  x
print(pairs({}) == next, ipairs({}) == ipairs({}), next({})) --> true  true  nil
print(pcall(next, {}, "absent")) --> false  invalid key to 'next'
print(assert(1, 2)) --> 1  2
print(pcall(assert, false, 42)) --> false  42
print(pcall(error)) --> false  nil

local locked = setmetatable({}, { __metatable = "locked", __name = "Lock" })
print(getmetatable(locked), pcall(setmetatable, locked, {}))
--> locked  false  cannot change a protected metatable
print(tostring(locked):match("^Lock: 0x%x+$") ~= nil) --> true
print(pcall(string.len, locked)) --> false  bad argument #1 to 'string.len' (string expected, got Lock)
print(pcall(tostring, setmetatable({}, { __tostring = function() end })))
--> false  '__tostring' must return a string
