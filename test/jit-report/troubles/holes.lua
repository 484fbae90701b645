local slots = {}
for i = 1, 1000 do slots[i] = true end
for i = 500, 1000, 3 do
  slots[i] = nil -- mended: slots[i] = false
end
local used = 0
for i = 1, 1000 do
  if slots[i] then used = used + 1 end
end
