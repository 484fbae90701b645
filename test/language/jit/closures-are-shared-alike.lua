local outside, same, fresh = 0, {}, {}
for i = 1, 1000 do
  same[function() return outside end] = true
  fresh[function() return i end] = true
end
local function size(set)
  local count = 0
  for _ in pairs(set) do count = count + 1 end
  return count
end
print(size(same), size(fresh)) --> 1  1000
