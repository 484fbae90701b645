local function step(limit, i) if i < limit then return i + 1, i * i end end
for i, square, nothing in step, 2, 0 do print(i, square, nothing) end
--> 1  0  nil
--> 2  1  nil
local callable = setmetatable({}, { __call = function(_, _, last) if last == nil then return false end end })
for value in callable do print(value) end --> false
for _ in 42 do end --> error: attempt to call a number value
