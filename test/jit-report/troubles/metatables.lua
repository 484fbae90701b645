local Point = {}
Point.__index = Point
function Point:double() return self.x * 2 end
local function new(x)
  return setmetatable({ x = x }, { __index = Point }) -- mended: return setmetatable({ x = x }, Point)
end
for i = 1, 1000 do
  local point = new(i)
  point:double()
end
