local function draw(seed)
  math.randomseed(seed)
  return math.random(1 << 30)
end
print(draw(1) == draw(1), draw(2) == draw(3)) --> true  false

local seen = {}
for _ = 1, 200 do seen[math.random(-1, 1)] = true end
print(seen[-2], seen[-1], seen[0], seen[1], seen[2]) --> nil  true  true  true  nil
print(math.type(math.random()), math.random(math.maxinteger, math.maxinteger)) --> float  9223372036854775807
print(pcall(math.random, 0)) --> false  bad argument #1 to 'math.random' (interval is empty)
print(pcall(math.random, -1, math.maxinteger))
--> false  bad argument #1 to 'math.random' (interval too large)
