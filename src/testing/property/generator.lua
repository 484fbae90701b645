-- What all generators share. One is a function from a case to a value, which takes its randomness from `case.choices`.
local show = require("ravic.values").show

-- Past these, a recursive generator is taken to have run away.
local MAX_DEPTH, MAX_CHOICES = 60, 1000000
local FILTER_ATTEMPTS = 20

local generator = {}

-- Raised to give up a case without a verdict.
generator.DISCARD = setmetatable({}, {
  __tostring = function() return "property.assume was called outside a property" end,
})

local Generator = { __name = "generator" }
Generator.__index = Generator

function generator.new(make)
  return setmetatable({ make = make }, Generator)
end

function generator.is(value)
  return getmetatable(value) == Generator
end

-- For a public function to call. The error is placed at that function's caller.
function generator.check(holds, position, name, expected, found)
  if holds then return end
  error(string.format("bad argument #%d to '%s' (%s expected, got %s)", position, name, expected, show(found, 40)), 3)
end

-- `nesting` counts the lists that are being generated.
function generator.new_case(choices)
  return { choices = choices, depth = 0, nesting = 0 }
end

function generator.draw(case, source)
  local choices = case.choices
  local start = choices:position()
  if case.depth == MAX_DEPTH or start > MAX_CHOICES then error(generator.DISCARD) end
  case.depth = case.depth + 1
  local value = source.make(case)
  case.depth = case.depth - 1
  choices:end_span(start)
  return value
end

local new, draw, check = generator.new, generator.draw, generator.check

function Generator:map(convert)
  check(type(convert) == "function", 1, "map", "function", convert)
  return new(function(case) return (convert(self.make(case))) end)
end

function Generator:filter(accepts)
  check(type(accepts) == "function", 1, "filter", "function", accepts)
  return new(function(case)
    local start = case.choices:position()
    for _ = 1, FILTER_ATTEMPTS do
      local value = self.make(case)
      if accepts(value) then return value end
      if not case.choices:reject(start) then break end
    end
    error(generator.DISCARD)
  end)
end

function Generator:optional()
  return new(function(case)
    if case.choices:index(4) > 1 then return draw(case, self) end
  end)
end

return generator
