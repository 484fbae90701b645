-- Calls `heavy` and `light`, which take 70% and 30% of the time, by every route.
local function heavy(n)
  local x = 0
  for i = 1, 7 * n do x = (x * 31 + i) % 1000003 end
  return x
end

local function light(n)
  local x = 0
  for i = 1, 3 * n do x = (x * 31 + i) % 1000003 end
  return x
end

local function work() heavy(2000) light(2000) end
local function generate() while true do work() coroutine.yield() end end
local function compare() work() return false end
local function fail() work() error("failed") end
local function index() work() end
local function down(n) if n == 0 then work() else down(n - 1) end end
local function hop(n) if n == 0 then return work() end return hop(n - 1) end

local resume, proxy = coroutine.wrap(generate), setmetatable({}, { __index = index })
local deadline = os.clock() + 0.4
while os.clock() < deadline do
  resume()
  table.sort({ 1, 2 }, compare)
  pcall(fail)
  local _ = proxy.key
  down(5)
  hop(5)
end
