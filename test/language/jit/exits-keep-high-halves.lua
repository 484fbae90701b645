local wide, total = (1 << 62) + (1 << 40), 0
for i = 1, 1000 do
  local mask = i < 900 and 0xFFFFFFF0 or 1 << 40
  total = total + (wide * 1 & mask)
end
print(total) --> 111050674405376
