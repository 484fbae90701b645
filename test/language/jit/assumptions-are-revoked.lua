function step() return 1 end
local Base = { size = function() return 1 end }
Base.__index = Base
local Derived = setmetatable({}, Base)
Derived.__index = Derived
local object = setmetatable({}, Derived)
local limit = 1

local function read() return step() + object:size() + math.abs(-1) + ("x"):len() + limit end

local changes = {
  [1000] = function() function step() return 10 end end,
  [2000] = function() function Derived.size() return 100 end end,
  [3000] = function() math.abs = function() return 1000 end end,
  [4000] = function() getmetatable("").__index = { len = function() return 10000 end } end,
  [5000] = function() debug.setupvalue(read, 3, 100000) end,
}
local totals = {}
for i = 1, 5001 do
  if changes[i] then changes[i]() end
  local value = read()
  if value ~= totals[#totals] then totals[#totals + 1] = value end
end
print(table.concat(totals, " ")) --> 5 14 113 1112 11111 111110
