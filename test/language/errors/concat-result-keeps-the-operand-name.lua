local object = setmetatable({}, {__concat = function() end})
print(pcall(function() return (object .. "a") .. "b" end))
--> false  concat-result-keeps-the-operand-name.lua:2: attempt to concatenate a nil value
print("a" .. object .. 1 .. "b") --> error: attempt to concatenate a nil value (local 'object')
