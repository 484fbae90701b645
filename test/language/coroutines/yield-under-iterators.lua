local resume = coroutine.wrap(function()
  local sum = 0
  for value in function() return coroutine.yield() end do sum = sum + value end
  for value in coroutine.yield do sum = sum + value end
  return sum
end)
resume()
for i = 1, 3000 do resume(i) end
resume(nil)
resume(0.5)
print(resume(nil)) --> 4501500.5
