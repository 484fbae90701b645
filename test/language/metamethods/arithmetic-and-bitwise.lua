local meta = {}
for name in ("add sub mul div mod pow idiv unm band bor bxor shl shr bnot"):gmatch("%a+") do
  meta["__" .. name] = function(a, b) return name .. ":" .. type(a):sub(1, 1) .. type(b):sub(1, 1), "dropped" end
end
local x = setmetatable({}, meta)
print(x + 1, 1 - x, x * x, x / "2", x % 1, 2 ^ x, x // 1, -x)
--> add:tn  sub:nt  mul:tt  div:ts  mod:tn  pow:nt  idiv:tn  unm:tt
print(x & 1, 1.5 | x, x ~ x, x << 1, "a" >> x, ~x) --> band:tn  bor:nt  bxor:tt  shl:tn  shr:st  bnot:tt
