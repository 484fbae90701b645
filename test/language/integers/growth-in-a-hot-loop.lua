local total, step = 0, 1
for i = 1, 6000 do
  if i % 100 == 0 then step = step * 2 end
  total = total + step
end
print(total, step) --> 5764607523034234779  1152921504606846976
