local order = {}
local weak = setmetatable({}, { __mode = "v" })
local function litter()
  for i = 1, 3 do setmetatable({}, { __gc = function() order[#order + 1] = i end }) end
  weak.lost, weak.kept, weak.text = {}, order, "text"
end
collectgarbage("stop")
litter()
collectgarbage()
print(table.concat(order, " "), weak.lost, weak.kept == order, weak.text) --> 3 2 1  nil  true  text
