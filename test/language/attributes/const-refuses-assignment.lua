print("not reached")
local limit <const> = 10
limit = 11 --> error: attempt to assign to const variable 'limit'
