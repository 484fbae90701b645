-- Allocation: a persistent search tree, which copies the path to each new key.
local function insert(node, key)
  if not node then return { key = key, left = false, right = false } end
  if key < node.key then return { key = node.key, left = insert(node.left, key), right = node.right } end
  if key > node.key then return { key = node.key, left = node.left, right = insert(node.right, key) } end
  return node
end

local function depth_sum(node, depth)
  if not node then return 0 end
  return depth + depth_sum(node.left, depth + 1) + depth_sum(node.right, depth + 1)
end

local function grow(depth)
  if depth == 0 then return {} end
  return { grow(depth - 1), grow(depth - 1) }
end

local function count(tree)
  if not tree[1] then return 1 end
  return 1 + count(tree[1]) + count(tree[2])
end

return {
  persistent = function(scale)
    local seed, total = 1, 0
    for _ = 1, scale do
      local root = false
      for _ = 1, 5000 do
        seed = (seed * 75 + 74) % 65537
        root = insert(root, seed)
      end
      total = total + depth_sum(root, 1)
    end
    return total
  end,
  -- Half of these trees live long enough to be promoted by a generational collector.
  forest = function(scale)
    local kept, total = {}, 0
    for round = 1, 10 * scale do
      kept[round % 100 + 1] = grow(10)
      total = total + count(grow(10))
    end
    for _, tree in pairs(kept) do
      total = total + count(tree)
    end
    return total
  end,
}
