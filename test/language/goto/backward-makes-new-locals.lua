local getters, i = {}, 1
::again::
local captured = i
getters[i] = function() return captured end
i = i + 1
if i <= 3 then goto again end
print(getters[1](), getters[2](), getters[3]()) --> 1  2  3
