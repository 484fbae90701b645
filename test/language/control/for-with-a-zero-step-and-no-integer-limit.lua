local function first(limit, step)
  for i = 5, limit, step do return i end
  return "skipped"
end
print(first(0/0, 0), first(-math.huge, 0), first(math.huge, 0)) --> 0  0  skipped
print(first(0/0, 1), first(-math.huge, 1), first(math.huge, -1)) --> skipped  skipped  skipped
