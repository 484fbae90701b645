local function three() return 1, 2, 3 end
print(#{ three() }, #{ three(), three() }, #{ (three()) }, #{ three(), x = 1 }) --> 3  4  1  1
local t = { "a", "b"; [10] = "j", key = "v", ["two words"] = 2, "c", }
print(t[3], t[10], t.key, t["two words"]) --> c  j  v  2
print(({ [1] = "keyed", "positional" })[1], ({ x = 1, x = 2 }).x) --> positional  2
print(#load("return {" .. ("7,"):rep(1000) .. "}")()) --> 1000
