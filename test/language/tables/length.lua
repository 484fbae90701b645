local t = {}
for i = 100, 1, -1 do t[i] = i end
print(#t) --> 100
t[#t] = nil
t[#t] = nil
print(#t, #{}, #{ x = 1 }, #{ [0] = 1 }, #{ nil }, #{ 1, 2, nil }, #{ 1, nil, 3 }) --> 98  0  0  0  0  2  3
