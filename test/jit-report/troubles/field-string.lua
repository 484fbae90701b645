local function cost(item)
  return item.count * 3
end
local counted = { count = 1 }
local parsed = { count = "2" } -- mended: local parsed = { count = tonumber("2") }
for _ = 1, 1000 do cost(counted) end
for _ = 1, 1000 do cost(parsed) end
