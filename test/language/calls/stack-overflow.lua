local function endless() return 1 + endless() end
for _ = 1, 2 do print(pcall(endless)) end
--> false  stack-overflow.lua:1: stack overflow
--> false  stack-overflow.lua:1: stack overflow
print(xpcall(endless, function(message) return "handled " .. message:match("stack overflow") end))
--> false  handled stack overflow
print(coroutine.resume(coroutine.create(endless))) --> false  stack-overflow.lua:1: stack overflow

-- An error that the handler catches leaves it the room that it was given.
print(xpcall(endless, function() return select(2, pcall(error, "first", 0)) .. select(2, pcall(error, "second", 0)) end))
--> false  firstsecond
print(pcall(endless)) --> false  stack-overflow.lua:1: stack overflow
