local meta = {}
for name in ("index newindex call add unm concat len eq lt"):gmatch("%a+") do
  meta["__" .. name] = function() return coroutine.yield(name) end
end
local a, b = setmetatable({}, meta), setmetatable({}, meta)
local resume = coroutine.wrap(function()
  a.x = 1
  return a.x, a(), a + 1, -a, "<" .. "(" .. a .. ">", #a, a ~= b, a < b, a <= b
end)
print(resume(), resume(), resume(1), resume(2), resume(3), resume(4), resume(5), resume(6))
--> newindex  index  call  add  unm  concat  len  eq
print(resume(true), resume("truthy")) --> lt  lt
print(resume(nil)) --> 1  2  3  4  <(5  6  false  true  true
