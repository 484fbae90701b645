local function counter()
  local count = 0
  return function() count = count + 1 end, function() return function() return count end end
end
local bump, reader = counter()
local _, otherReader = counter()
bump(); bump()
print(reader()(), otherReader()()) --> 2  0
