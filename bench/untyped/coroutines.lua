-- Coroutines as generators, and as tasks that a scheduler takes in turn.
local function walk(low, high)
  if low > high then return end
  local middle = math.floor((low + high) / 2)
  walk(low, middle - 1)
  coroutine.yield(middle)
  walk(middle + 1, high)
end

local function worker(steps)
  local done = 0
  for step = 1, steps do
    done = done + coroutine.yield(step)
  end
  return done
end

return {
  generator = function(scale)
    local checksum = 0
    for _ = 1, 60 * scale do
      for value in coroutine.wrap(function() walk(1, 1000) end) do
        checksum = (checksum * 31 + value) % 1000003
      end
    end
    return checksum
  end,
  scheduler = function(scale)
    local total = 0
    for _ = 1, 12 * scale do
      local tasks = {}
      for id = 1, 100 do
        tasks[id] = coroutine.create(worker)
        coroutine.resume(tasks[id], 20 + id)
      end
      while #tasks > 0 do
        for i = #tasks, 1, -1 do
          local _, value = coroutine.resume(tasks[i], i)
          total = (total + value) % 1000003
          if coroutine.status(tasks[i]) == "dead" then table.remove(tasks, i) end
        end
      end
    end
    return total
  end,
}
