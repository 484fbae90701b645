local function count(n, startsOdd)
  local total = 0
  if startsOdd then goto odd end
  ::even:: total = total + 2
  ::odd:: total = total + 1
  n = n - 1
  if n > 0 then goto even end
  return total
end
print(count(5000, true), count(5000, false)) --> 14998  15000
