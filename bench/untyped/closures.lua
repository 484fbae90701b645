-- Lazy streams made of closures, with state in upvalues.
local function range(last)
  local current = 0
  return function()
    current = current + 1
    if current <= last then return current end
  end
end

local function map(stream, transform)
  return function()
    local value = stream()
    return value and transform(value)
  end
end

local function filter(stream, accepts)
  return function()
    for value in stream do
      if accepts(value) then return value end
    end
  end
end

local function fold(stream, result, combine)
  for value in stream do
    result = combine(result, value)
  end
  return result
end

return {
  streams = function(scale)
    local total = 0
    for round = 1, 3000 * scale do
      local offset = round % 17
      local shifted = map(range(30), function(n) return n * n + offset end)
      local kept = filter(shifted, function(n) return n % 3 ~= 0 end)
      total = fold(kept, total, function(sum, n) return (sum + n) % 1000003 end)
    end
    return total
  end,
}
