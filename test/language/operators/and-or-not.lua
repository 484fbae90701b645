local function fail() error("evaluated") end
print(nil and fail(), false and fail(), 0 or fail(), "" or fail()) --> nil  false  0
print(nil or false, false or nil, 1 and nil, not 0, not nil, not (0 / 0))
--> false  nil  nil  false  true  false
local a, b = 1, nil
a = b or a
b = a and b
print(a, b, (a > 0 or b) and "yes" or "no") --> 1  nil  yes
