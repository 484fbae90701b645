-- Shortest paths on a grid of objects, with a binary heap.
local Heap = {}
Heap.__index = Heap

function Heap:push(entry)
  local at = #self + 1
  while at > 1 do
    local parent = math.floor(at / 2)
    if self[parent].cost <= entry.cost then break end
    self[at], at = self[parent], parent
  end
  self[at] = entry
end

function Heap:pop()
  local top, last = self[1], table.remove(self)
  local size, at = #self, 1
  if size == 0 then return top end
  while at * 2 <= size do
    local child = at * 2
    if child < size and self[child + 1].cost < self[child].cost then child = child + 1 end
    if last.cost <= self[child].cost then break end
    self[at], at = self[child], child
  end
  self[at] = last
  return top
end

local function grid(size)
  local cells = {}
  for at = 1, size * size do
    cells[at] = { toll = at * 37 % 101 + 1, neighbours = {} }
  end
  local function link(a, b)
    table.insert(a.neighbours, b)
    table.insert(b.neighbours, a)
  end
  for at, cell in ipairs(cells) do
    if at % size ~= 0 then link(cell, cells[at + 1]) end
    if cells[at + size] then link(cell, cells[at + size]) end
  end
  return cells
end

local function cheapest(start, goal)
  local costs, open = { [start] = 0 }, setmetatable({ { cell = start, cost = 0 } }, Heap)
  while #open > 0 do
    local entry = open:pop()
    for _, neighbour in ipairs(entry.cell.neighbours) do
      local cost = entry.cost + neighbour.toll
      if cost < (costs[neighbour] or math.huge) then
        costs[neighbour] = cost
        open:push({ cell = neighbour, cost = cost })
      end
    end
  end
  return costs[goal]
end

return {
  dijkstra = function(scale)
    local cells, total = grid(40), 0
    for round = 1, 5 * scale do
      total = total + cheapest(cells[round % #cells + 1], cells[#cells])
    end
    return total
  end,
}
