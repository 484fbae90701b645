-- Plain Lua 5.3 needs no annotations.
local function fibonacci()
  return coroutine.wrap(function()
    local a, b = 0, 1
    for index = 1, 15 do
      coroutine.yield(index, a)
      a, b = b, a + b
    end
  end)
end

for index, value in fibonacci() do
  print(("%2d  %d"):format(index, value))
end
