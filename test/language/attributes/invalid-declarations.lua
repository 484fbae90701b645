local function message(code) return (select(2, load(code, "=chunk"))) end
print(message("local x <const> = 1; return function() x = 2 end"))
--> chunk:1: attempt to assign to const variable 'x'
print(message("local x <close> = nil; x = 2")) --> chunk:1: attempt to assign to const variable 'x'
print(message("local x <static> = 1")) --> chunk:1: unknown attribute 'static'
print(message("local x <close>, y <close> = nil")) --> chunk:1: multiple to-be-closed variables in local list
