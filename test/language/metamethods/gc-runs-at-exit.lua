first = setmetatable({}, { __gc = function() print("first") end })
second = setmetatable({}, { __gc = function() print("second") end })
print("end") --> end
--> second
--> first
