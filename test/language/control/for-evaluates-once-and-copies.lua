local last, rounds = 3, 0
for i = 1, last do
  last, i, rounds = 100, 50, rounds + 1
end
print(rounds) --> 3
for i = 1, math.huge do if i == 2 then print(i) break end end --> 2
