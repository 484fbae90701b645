local closed = {}
local function resource(name) return setmetatable({}, { __close = function() closed[#closed + 1] = name end }) end
do
  local a <close> = resource("a")
  local b <close> = resource("b")
  local absent <close> = nil
  local off <close> = false
end
while true do local c <close> = resource("break"); break end
do local d <close> = resource("goto"); goto after end
::after::
local function countBeforeClosing() local e <close> = resource("return"); return #closed end
print(countBeforeClosing(), table.concat(closed, " ")) --> 4  b a break goto return
