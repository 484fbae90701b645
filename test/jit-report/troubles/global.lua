Level = 1 -- mended: local Level = 1
local function scaled(n)
  return n * Level
end
for round = 1, 5 do
  Level = round
  for i = 1, 500 do scaled(i) end
end
