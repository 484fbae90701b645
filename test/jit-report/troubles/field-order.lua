local points = {
  { x = 1, y = 2, z = 3 },
  { x = 1, z = 3, y = 2 }, -- mended: { x = 1, y = 2, z = 3 },
  { y = 2, x = 1, z = 3 }, -- mended: { x = 1, y = 2, z = 3 },
  { y = 2, z = 3, x = 1 }, -- mended: { x = 1, y = 2, z = 3 },
  { z = 3, x = 1, y = 2 }, -- mended: { x = 1, y = 2, z = 3 },
}
local function norm(point)
  return point.x + point.y + point.z
end
for i = 1, 1000 do norm(points[i % 5 + 1]) end
