local function step(body)
  return body.speed * 2
end
local slow = { speed = 1 } -- mended: local slow = { speed = 1.0 }
local fast = { speed = 2.5 }
for _ = 1, 1000 do step(slow) end
for _ = 1, 1000 do step(fast) end
