local function count(...) return select("#", ...) end
local function rest(_, ...) return ... end
local function second(...) local _, b = ...; return b, (...) end
print(count(), count(nil), count(nil, nil), count(rest())) --> 0  1  2  0
print(rest(1, 2, nil, 4)) --> 2  nil  4
print(second("a")) --> nil  a
print(select(-1, 1, 2, 3), count(table.unpack({}, 1, 100000))) --> 3  100000
print(load("return ...")(1, 2)) --> 1  2
print(load("return function() return ... end", "=chunk"))
--> nil  chunk:1: cannot use '...' outside a vararg function near '...'
