-- Runs every case of a benchmark file once: all-cases.lua file scale
local file, scale = ...
for _, case in pairs(dofile(file)) do
  case(math.tointeger(scale))
end
