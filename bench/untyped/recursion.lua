-- Plain recursion, and a backtracking search.
local function fibonacci(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end

local function is_safe(columns, row, column)
  for earlier = 1, row - 1 do
    local other = columns[earlier]
    if other == column or math.abs(other - column) == row - earlier then return false end
  end
  return true
end

local function place_queens(columns, row, size)
  if row > size then return 1 end
  local solutions = 0
  for column = 1, size do
    if is_safe(columns, row, column) then
      columns[row] = column
      solutions = solutions + place_queens(columns, row + 1, size)
    end
  end
  return solutions
end

return {
  fibonacci = function(scale)
    local total = 0
    for _ = 1, scale do
      total = total + fibonacci(27)
    end
    return total
  end,
  queens = function(scale)
    local total = 0
    for _ = 1, 4 * scale do
      total = total + place_queens({}, 1, 8)
    end
    return total
  end,
}
