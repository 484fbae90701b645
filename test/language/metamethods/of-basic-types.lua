debug.setmetatable(0, { __index = math, __len = function(n) return n * 2 end })
debug.setmetatable(nil, { __index = function(_, key) return key end })
print((2.5):floor(), #21, (nil).field) --> 2  42  field
