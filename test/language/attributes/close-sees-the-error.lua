local function closer(f) return setmetatable({}, { __close = f }) end
print(pcall(function()
  local outer <close> = closer(function(_, problem) print("outer", problem) end)
  local inner <close> = closer(function(_, problem) print("inner", problem); error("second", 0) end)
  error("first", 0)
end))
--> inner  first
--> outer  second
--> false  second
