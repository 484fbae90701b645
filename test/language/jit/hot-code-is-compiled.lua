local function add(a, b) return a + b end
local function sum(n)
  local total = 0
  for i = 1, n do total = total + i end
  return total
end
local function never() end

for i = 1, 150 do add(i, i) end
print(sum(1000)) --> 500500
local has_jit = ravi.jitname() ~= "none"
print(ravi.iscompiled(add) == has_jit, ravi.iscompiled(sum) == has_jit, ravi.iscompiled(never)) --> true  true  false
