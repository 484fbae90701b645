-- Vectors with overloaded operators, which allocate a table for each result.
local Vector = {}
Vector.__index = Vector

local function vector(x, y, z) return setmetatable({ x = x, y = y, z = z }, Vector) end

function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y, a.z + b.z) end
function Vector.__sub(a, b) return vector(a.x - b.x, a.y - b.y, a.z - b.z) end
function Vector.__mul(a, factor) return vector(a.x * factor, a.y * factor, a.z * factor) end
function Vector.__unm(a) return vector(-a.x, -a.y, -a.z) end
function Vector.__eq(a, b) return a.x == b.x and a.y == b.y and a.z == b.z end
function Vector.__lt(a, b) return a:dot(a) < b:dot(b) end
function Vector:dot(other) return self.x * other.x + self.y * other.y + self.z * other.z end

return {
  spring = function(scale)
    local anchor, position, velocity = vector(0.5, 1.5, -2.5), vector(3.5, 0.25, 1.5), vector(0.1, 0.7, 0.2)
    local farthest, rests = position, 0
    for _ = 1, 9000 * scale do
      velocity = velocity + -(position - anchor) * 0.01
      position = position + velocity * 0.01
      if farthest < position then farthest = position end
      if position == anchor then rests = rests + 1 end
    end
    return position:dot(farthest) + rests
  end,
}
