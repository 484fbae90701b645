local weights = {}
for i = 1, 1000 do
  weights[i] = i % 2 == 0 and 1 or 0.5 -- mended: weights[i] = i % 2 == 0 and 1.0 or 0.5
end
local heaviest = 0.0
for i = 1, #weights do
  heaviest = math.max(heaviest, weights[i] * 2.0)
end
