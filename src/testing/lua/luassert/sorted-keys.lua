local RANKS = { number = 1, boolean = 2, string = 3, table = 4, ["function"] = 5, userdata = 6, thread = 7 }

--- The keys of a table in a fixed order: by type, then by value where values have an order.
return function(container)
  local keys, found_at = {}, {}
  for key in pairs(container) do
    keys[#keys + 1] = key
    found_at[key] = #keys
  end
  table.sort(keys, function(left, right)
    local kind = type(left)
    if kind ~= type(right) then return RANKS[kind] < RANKS[type(right)] end
    if kind == "number" or kind == "string" then return left < right end
    if kind == "boolean" then return right and not left end
    return found_at[left] < found_at[right]
  end)
  return keys
end
