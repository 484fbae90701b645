-- An event emitter that passes any number of arguments along.
local unpack = table.unpack or unpack

local function sum(...)
  local total = 0
  for i = 1, select("#", ...) do
    total = total + select(i, ...)
  end
  return total
end

local function largest(first, ...)
  for _, value in ipairs({ ... }) do
    if value > first then first = value end
  end
  return first
end

local function bind(callback, bound)
  return function(...) return callback(bound, ...) end
end

local function emit(listeners, ...)
  local total = 0
  for i = 1, #listeners do
    total = total + listeners[i](...)
  end
  return total
end

return {
  events = function(scale)
    local listeners = { sum, largest, bind(sum, 5), bind(math.min, 40) }
    local queued, total = { 3, 1, 4, 1, 5 }, 0
    for i = 1, 7000 * scale do
      total = (total + emit(listeners, i % 100, 7, 9) + emit(listeners, unpack(queued, 1, i % 5 + 1))) % 1000003
    end
    return total
  end,
}
