-- Copies, merges and compares nested settings with pairs.
local function copy(value)
  if type(value) ~= "table" then return value end
  local result = {}
  for key, item in pairs(value) do
    result[key] = copy(item)
  end
  return result
end

local function merge(target, changes)
  for key, item in pairs(changes) do
    if type(item) == "table" and type(target[key]) == "table" then
      merge(target[key], item)
    else
      target[key] = item
    end
  end
  return target
end

local function differences(a, b)
  local count = 0
  for key, item in pairs(a) do
    if type(item) == "table" then
      count = count + differences(item, b[key] or {})
    elseif item ~= b[key] then
      count = count + 1
    end
  end
  return count
end

local defaults = {
  title = "editor",
  window = { width = 800, height = 600, resizable = true, margins = { 4, 4, 8, 8 } },
  font = { family = "mono", size = 12, bold = false },
  keys = { save = "s", open = "o", quit = "q", find = "f", undo = "z", redo = "y" },
  plugins = { "lint", "format", "spell" },
}

return {
  settings = function(scale)
    local total = 0
    for round = 1, 2200 * scale do
      local changes = { window = { width = 798 + round % 4 }, font = { italic = true }, user = round }
      total = total + differences(merge(copy(defaults), changes), defaults)
    end
    return total
  end,
}
