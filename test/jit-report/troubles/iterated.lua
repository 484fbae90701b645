local prices = {}
for i = 1, 1000 do
  prices[i] = i % 2 == 0 and 1 or 0.5 -- mended: prices[i] = i % 2 == 0 and 1.0 or 0.5
end
local total = 0.0
for _, price in ipairs(prices) do
  total = total + price * 2.0
end
