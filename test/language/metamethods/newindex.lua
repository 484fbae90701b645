local store = {}
local proxy = setmetatable({ own = 1 }, { __newindex = store })
proxy.own, proxy.new = 2, 3
print(proxy.own, proxy.new, store.own, store.new) --> 2  nil  nil  3
proxy.own = nil
proxy.own = 4
print(proxy.own, store.own) --> nil  4
local doubling = setmetatable({}, { __newindex = function(t, key, value) rawset(t, key, value * 2) end })
doubling[1] = 5
print(doubling[1]) --> 10
doubling[1] = 5
print(doubling[1]) --> 5
