local limit <const>, free = 10, 1
local settings <const> = {}
free, settings.depth = limit + 1, 2
print(limit, free, settings.depth, (function() return limit end)()) --> 10  11  2  10
