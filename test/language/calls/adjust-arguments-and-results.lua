local function none() end
local function three() return 1, 2, 3 end
local function pair(a, b) return a, b end
print(pair(1)) --> 1  nil
print(pair(three())) --> 1  2
print(three(), three()) --> 1  1  2  3
print((three()), (none())) --> 1  nil
print(select("#", none()), select("#", none(), none()), select("#", pair())) --> 0  1  2
