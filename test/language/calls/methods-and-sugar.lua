local shapes = { square = { side = 3 } }
function shapes.square:area(scale) return self.side ^ 2 * (scale or 1) end
local lookups = 0
local function square() lookups = lookups + 1; return shapes.square end
print(square():area(2), lookups, type "text", type {}, type [[long]]) --> 18.0  1  string  table  string
