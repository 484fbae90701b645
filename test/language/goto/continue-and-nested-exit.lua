local seen = {}
for i = 1, 3 do
  for j = 1, 3 do
    if j == 2 then goto continue end
    if i == 3 then goto done end
    local pair = i .. j
    seen[#seen + 1] = pair
    ::continue::
  end
end
::done::
print(table.concat(seen, " ")) --> 11 13 21 23
