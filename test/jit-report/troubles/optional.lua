local function scaled(length, scale)
  scale = scale or 1 -- mended: scale = scale or 1.0
  return length * scale
end
for i = 1, 2000 do scaled(2.5, i % 2 == 0 and 1.5 or nil) end

local best = nil
for i = 1, 2000 do
  local score = math.floor(i * 1.0) * 1.0
  if best == nil or score * 2.0 > best * 2.0 then
    best = i % 2 == 0 and i or score -- mended: best = score
  end
end
