local x = 0 -- mended: local x: number = 0
for i = 1, 3000 do
  x = x + (i < 1000 and 1 or 0.5)
end
return x
