local function walk(depth)
  if depth == 0 then return coroutine.yield(1) end
  walk(depth - 1)
  walk(depth - 1)
end
local leaves = 0
for leaf in coroutine.wrap(function() walk(12) end) do leaves = leaves + leaf end
print(leaves) --> 4096
