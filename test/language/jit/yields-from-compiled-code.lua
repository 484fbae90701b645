local yield = coroutine.yield
local proxy = setmetatable({}, {
  __index = function(_, key) return yield(key) end,
  __add = function(_, n) return yield(n) end,
  __lt = function() return yield(1) > 0 end,
})
local function iterate(limit, previous)
  if previous < limit then return previous + 1, yield(1) end
end
local worker = coroutine.wrap(function()
  local total = 0
  for i, extra in iterate, 1000, 0 do
    local _, protected = pcall(yield, i)
    total = total + proxy[i] + (proxy + i) + protected + extra + (proxy < proxy and 1 or 0)
  end
  return nil, total
end)
local value, total = worker()
while value do value, total = worker(value * 2) end
print(total) --> 3006000
