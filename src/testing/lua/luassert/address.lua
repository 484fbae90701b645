local metatable_of, set_metatable = debug.getmetatable, debug.setmetatable

--- What `tostring` would give for a table if it had no metatable.
return function(container)
  local metatable = metatable_of(container)
  local text = tostring(set_metatable(container, nil))
  set_metatable(container, metatable)
  return text
end
