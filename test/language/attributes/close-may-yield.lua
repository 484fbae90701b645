local resume = coroutine.wrap(function()
  local pause <close> = setmetatable({}, { __close = function() coroutine.yield("closing") end })
  return "result", 2
end)
print(resume()) --> closing
print(resume()) --> result  2
