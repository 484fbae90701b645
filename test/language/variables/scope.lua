x = "global"
local x = x .. " shadowed"
do local x = 1; x = x + 1 end
print(x, _G.x) --> global shadowed  global
local f = function() return f end
local function g() return g end
print(f(), g() == g) --> nil  true
for _ = 1, 2 do local fresh; print(fresh); fresh = 1 end
--> nil
--> nil
