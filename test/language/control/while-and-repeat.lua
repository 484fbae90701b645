local n = 0
while true do
  n = n + 1
  while true do break end
  if n == 3 then break elseif n > 3 then error("too far") end
end
repeat local done = n == 5; n = n + 1 until done
print(n) --> 6
