local ravitype = ravitype

--- `container[key]`, except that a typed array gives nil where it would raise an error.
return function(container, key)
  local kind = ravitype(container)
  if kind == "integer[]" or kind == "number[]" then
    if ravitype(key) ~= "integer" or key < 1 or key > #container then return nil end
  end
  return container[key]
end
