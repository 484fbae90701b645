-- The generator for a type, given as the compiler spells it.
local gen = require "ravic.property.gen"

local function scalar()
  return gen.one_of(gen.integer(), gen.boolean(), gen.float(), gen.string())
end

local SIMPLE = {
  any = scalar,
  boolean = gen.boolean,
  integer = gen.integer,
  number = gen.float,
  string = gen.string,
  ["integer[]"] = gen.integer_array,
  ["number[]"] = gen.number_array,
  table = function() return gen.one_of(gen.list(scalar()), gen.table(gen.string(), scalar())) end,
}

-- Nil for a type such as `closure`. A table cannot hold nil, so a `?` inside one is dropped.
local function for_required(name)
  name = string.match(name, "^(.-)%??$")
  if SIMPLE[name] then return SIMPLE[name]() end
  local key, value = string.match(name, "^table<(table%b<>%??), (.*)>$")
  if not key then key, value = string.match(name, "^table<(.-), (.*)>$") end
  local keys, values = key and for_required(key), value and for_required(value)
  if not (keys and values) then return nil end
  return key == "integer" and gen.list(values) or gen.table(keys, values)
end

return function(name)
  local source = for_required(name)
  return source and string.sub(name, -1) == "?" and source:optional() or source
end
