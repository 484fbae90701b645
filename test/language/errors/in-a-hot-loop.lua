local items, sum = {}, 0
for i = 1, 6000 do items[i] = { weight = i } end
items[5999] = {}
for i = 1, #items do
  sum = sum + items[i].weight --> error: attempt to perform arithmetic on a nil value (field 'weight')
end
