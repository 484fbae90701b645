local function watch()
  setmetatable({}, {__gc = function()
    local info = debug.getinfo(2, "n")
    seen = info.namewhat .. " " .. tostring(info.name)
  end})
end

local function allocate()
  watch()
  repeat local _ = {} until seen
  return debug.getinfo(1, "n").name
end
print(allocate(), seen) --> allocate  metamethod __gc

seen = nil
watch()
collectgarbage()
print(seen) --> metamethod __gc
