local function total(prices)
  local sum = 0 -- mended: local sum: number = 0
  for i = 1, #prices do
    sum = sum + prices[i]
  end
  return sum
end
for _ = 1, 300 do total({ 1.5, 2.25, 4.5 }) end
