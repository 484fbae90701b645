local function inner(n)
  local doubled = n * 2
  if n == 900 then
    print(debug.getinfo(2, "l").currentline, debug.getlocal(1, 2)) --> 9  doubled  1800
  end
  return doubled + (n < 1000 and 0 or nil)
end
local function outer(n)
  return (inner(n))
end
local function count(n, total)
  if n == 0 then return debug.getinfo(1, "t").istailcall, total end
  return count(n - 1, total + 1)
end
local _, message = pcall(function()
  for n = 1, 1000 do outer(n) end
end)
print(message) --> inlined-frames-are-visible.lua:6: attempt to perform arithmetic on a nil value
print(count(300000, 0)) --> true  300000
