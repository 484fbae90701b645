local function machine(n)
  local steps, sum = 0, 0
  if n % 2 == 1 then goto odd end
  ::even::
  sum = sum + 2
  ::odd::
  steps = steps + 1
  if steps % 3 == 0 then goto check end
  ::again::
  sum = sum + 1
  if sum % 5 == 0 then goto even end
  ::check::
  if steps >= n then return sum end
  if sum % 7 == 0 then goto again end
  goto odd
end
local total = 0
for n = 1, 400 do total = total + machine(n) end
print(total) --> 103352
