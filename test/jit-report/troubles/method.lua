local Door = {}
Door.__index = Door
function Door:size() return self.isOpen and 1 or 0 end
local door = setmetatable({ isOpen = false }, Door)
local function measure() return door:size() end
for round = 1, 5 do
  Door.size = function() return round % 2 end -- mended: door.isOpen = round % 2 == 1
  for _ = 1, 500 do measure() end
end
