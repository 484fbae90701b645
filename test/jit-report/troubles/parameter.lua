local function area(radius) -- mended: local function area(radius: number)
  return radius * radius * 3.14
end
for i = 1, 1000 do area(i) end
for i = 1, 1000 do area(i + 0.5) end
