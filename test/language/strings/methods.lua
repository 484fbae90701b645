function string.shout(s) return s:upper() .. "!" end
print(("hey"):shout(), ("x").len == string.len, ("x").missing) --> HEY!  true  nil
print(getmetatable("").__index == string) --> true
print(pcall(function() ("x").field = 1 end))
--> false  methods.lua:4: attempt to index a string value (constant 'x')
