-- What Lua 5.3 keeps of 5.2.
print(math.pow(2, 10), math.log10(1000), math.cosh(0), math.sinh(0), math.tanh(0))
--> 1024.0	3.0	1.0	0.0	0.0
print(math.atan2(1, -1), math.atan2(1))
--> 2.3561944901923	0.78539816339745
print(math.frexp(8))
--> 0.5	4
print(math.frexp(-0.3))
--> -0.6	-1
print(math.frexp(5e-324))
--> 0.5	-1073
print(math.frexp(1.7976931348623157e308))
--> 1.0	1024
print(math.frexp(0))
--> 0.0	0
print(math.ldexp(0.5, 1024), math.ldexp(1, 1024), math.ldexp(3, -1075), math.ldexp(1e300, -2000), math.ldexp(0, 5000))
--> 8.9884656743116e+307	inf	9.8813129168249e-324	8.7098098162172e-303	0.0
print(bit32.band(), bit32.band(-1, 0xff0), bit32.bor(1, 1 << 40), bit32.bxor(5, 3), bit32.bnot(0), bit32.btest(1, 2))
--> 4294967295	4080	1	6	4294967295	false
print(bit32.lshift(1, 31), bit32.lshift(1, 32), bit32.lshift(8, -2), bit32.rshift(-1, 0), bit32.rshift(1, -4))
--> 2147483648	0	2	4294967295	16
print(bit32.arshift(-8, 1), bit32.arshift(-8, 40), bit32.arshift(8, 40), bit32.arshift(1, -1))
--> 4294967292	4294967295	0	2
print(bit32.lrotate(0x80000001, 1), bit32.rrotate(1, 1), bit32.lrotate(5, 64), bit32.lrotate(5, -1))
--> 3	2147483648	5	2147483650
print(bit32.extract(0xf0, 4, 4), bit32.extract(-1, 0, 32), bit32.replace(0, 5, 28, 4))
--> 15	4294967295	1342177280
print(pcall(bit32.extract, 0, 31, 2))
--> false	trying to access non-existent bits
local squares = setmetatable({}, {
  __ipairs = function(t)
    return function(_, i) if i < 3 then return i + 1, (i + 1) * (i + 1) end end, t, 0
  end,
})
local function sum(list) local total = 0 for _, value in ipairs(list) do total = total + value end return total end
local total = 0
for round = 1, 400 do total = total + sum(round % 150 == 0 and squares or { 1 }) end
print(total)
--> 426
