local balance = 0 -- mended: local balance: number = 0
local function deposit(amount)
  balance = balance + amount
end
for _ = 1, 300 do
  balance = 0
  deposit(0.5)
  deposit(0.25)
end
