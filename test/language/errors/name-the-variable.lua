local function message(f) return (select(2, pcall(f)):gsub("^.-:%d+: ", "")) end
local up, t = nil, { inner = {} }
print(message(function() missing() end)) --> attempt to call a nil value (global 'missing')
print(message(function() local here; here() end)) --> attempt to call a nil value (local 'here')
print(message(function() return up.x end)) --> attempt to index a nil value (upvalue 'up')
print(message(function() t.inner.absent.x = 1 end)) --> attempt to index a nil value (field 'absent')
print(message(function() t:method() end)) --> attempt to call a nil value (method 'method')
print(message(function() return 1 + t.count end))
--> attempt to perform arithmetic on a nil value (field 'count')
print(message(function() return "a" .. t end)) --> attempt to concatenate a table value (upvalue 't')
print(message(function() return #missing end)) --> attempt to get length of a nil value (global 'missing')
print(message(function() local half = 0.5; return half | 1 end))
--> number (local 'half') has no integer representation
print(message(function() return -t end)) --> attempt to perform arithmetic on a table value (upvalue 't')
print(message(function() return (function() end)().x end)) --> attempt to index a nil value
