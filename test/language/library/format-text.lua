print(("[%5s] [%-5s] [%.2s] [%c] 100%%"):format("a", "b", "long", 65)) --> [    a] [b    ] [lo] [A] 100%
print(("%s %s %s"):format(nil, true, 1.0)) --> nil true 1.0

local point = setmetatable({}, { __tostring = function() return ("(%d)"):format(1) end })
print(("%d %5s %d"):format(0, point, 2)) --> 0   (1) 2

print(("%q"):format('"\\\r\0001\0')) --> "\"\\\13\0001\0"
print(("%q %q %q"):format(0.5, math.mininteger, nil)) --> 0x1p-1 0x8000000000000000 nil

local function fails(...) return select(2, pcall(string.format, ...)) end
print(fails("%y", 1)) --> invalid option '%y' to 'format'
print(fails("%100d", 1)) --> invalid format (width or precision too long)
print(fails("%------d", 1)) --> invalid format (repeated flags)
print(fails("%d %d", 1)) --> bad argument #3 to 'string.format' (no value)
print(fails("%5s", "a\0b")) --> bad argument #2 to 'string.format' (string contains zeros)
print(fails("%q", {})) --> bad argument #2 to 'string.format' (value has no literal form)
