local function fib(n)
  if n < 2 then return n end
  return fib(n - 1) + fib(n - 2)
end
fib(15)
local late = 0
for i = 1, 2000 do
  if i > 1500 then late = late + i * 10000000 end
end
