print(setmetatable({}, { __tostring = function() return "custom" end })) --> custom
local named = setmetatable({}, { __name = "Point" })
print(tostring(named):match("^Point: 0x%x+$") ~= nil, pcall(function() return named < 1 end))
--> true  false  tostring-name-and-pairs.lua:3: attempt to compare Point with number
local view = setmetatable({}, { __pairs = function() return ipairs({ "only" }) end })
for key, value in pairs(view) do print(key, value) end --> 1  only
