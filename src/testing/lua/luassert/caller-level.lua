local getinfo, find = debug.getinfo, string.find

--- The level of the nearest function that is not part of ravic, as the caller would pass it to `error`.
return function()
  local level = 1
  while true do
    local frame = getinfo(level + 1, "S")
    if not frame or not find(frame.source, "^=%[ravic%]") then return level end
    level = level + 1
  end
end
