local Base = { value = function() return 1 end }
local meta = { __index = Base }
local object, total = setmetatable({}, meta), 0
for i = 1, 8000 do
  if i == 5000 then Base.value = function() return 10 end end
  if i == 6000 then meta.__index = { value = function() return 100 end } end
  if i == 7000 then object.value = function() return 0.5 end end
  total = total + object.value()
end
print(total) --> 115499.5
