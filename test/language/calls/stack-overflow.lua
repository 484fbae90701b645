local function endless() return 1 + endless() end
for _ = 1, 2 do print(pcall(endless)) end
--> false  stack-overflow.lua:1: stack overflow
--> false  stack-overflow.lua:1: stack overflow
print(xpcall(endless, function(message) return "handled " .. message:match("stack overflow") end))
--> false  handled stack overflow
print(coroutine.resume(coroutine.create(endless))) --> false  stack-overflow.lua:1: stack overflow
