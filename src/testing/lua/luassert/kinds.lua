-- Tells kinds of values apart.
local type, rawget, metatable_of = type, rawget, debug.getmetatable

-- The metatables of spies, matchers and argument lists are here, so that to recognise one loads nothing more.
local kinds = { Spy = {}, Matcher = {}, ArgumentList = {} }

local function has_metamethod(value, name)
  local metatable = metatable_of(value)
  return metatable ~= nil and type(rawget(metatable, name)) == "function"
end

function kinds.is_callable(value)
  return type(value) == "function" or has_metamethod(value, "__call")
end

function kinds.has_text(value)
  return type(value) == "string" or has_metamethod(value, "__tostring")
end

function kinds.is_spy(value)
  return metatable_of(value) == kinds.Spy
end

function kinds.is_matcher(value)
  return metatable_of(value) == kinds.Matcher
end

function kinds.is_argument_list(value)
  return metatable_of(value) == kinds.ArgumentList
end

return kinds
