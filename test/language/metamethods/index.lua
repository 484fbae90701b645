local base = { inherited = "base", hidden = "base" }
local middle = setmetatable({ hidden = false }, { __index = base })
local object = setmetatable({}, { __index = middle })
print(object.inherited, object.hidden, object.missing, rawget(object, "inherited")) --> base  false  nil  nil
setmetatable(base, { __index = function(t, key) return t == base and key end })
print(object.missing, object[1]) --> missing  1
local loop = {}
setmetatable(loop, { __index = loop })
print(loop.x) --> error: '__index' chain too long; possible loop
