-- The generators: `property.gen`.
local generator = require "ravic.property.generator"

local new, draw, check, is_generator = generator.new, generator.draw, generator.check, generator.is
local LARGEST_FLOAT = 0x1.fffffffffffffp1023

local gen = {}

local function is_integer(value)
  return math.type(value) ~= nil and math.tointeger(value) ~= nil
end

-- Single values

function gen.constant(value)
  return new(function() return value end)
end

function gen.boolean()
  return new(function(case) return case.choices:index(2) == 2 end)
end

function gen.integer(least, most)
  if least == nil then least = math.mininteger end
  if most == nil then most = math.maxinteger end
  check(is_integer(least), 1, "integer", "integer", least)
  check(is_integer(most) and most >= least, 2, "integer", "integer from " .. least, most)
  return new(function(case) return case.choices:integer(least, most) end)
end

function gen.float(least, most)
  if least == nil then least = -LARGEST_FLOAT end
  if most == nil then most = LARGEST_FLOAT end
  check(math.type(least) and math.abs(least) < math.huge, 1, "float", "finite number", least)
  check(math.type(most) and most >= least and most < math.huge, 2, "float", "finite number from " .. least, most)
  return new(function(case) return case.choices:float(least, most, false) end)
end

function gen.any_float()
  return new(function(case) return case.choices:float(-math.huge, math.huge, true) end)
end

-- Collections

-- For a public function to call, with the position of its bounds.
local function lengths(name, position, least, most)
  least, most = least or 0, most or math.huge
  local problem = not (is_integer(least) and least >= 0) and position
    or not (most == math.huge or is_integer(most) and most >= least) and position + 1
  if problem then
    local message = "bad argument #%d to '%s' (lengths must be integers, with 0 <= least <= most)"
    error(string.format(message, problem, name), 3)
  end
  return least, most
end

-- Calls `add` once for each element, with its position.
local function repeatedly(case, least, most, add)
  local choices, nesting = case.choices, case.nesting
  local wish, count = choices:length(least, most, nesting), 0
  case.nesting = nesting + 1
  while true do
    local start = choices:position()
    if not choices:more(count < wish, count < most, count < least) then break end
    count = count + 1
    add(count)
    choices:end_span(start)
  end
  case.nesting = nesting
end

local function sequence(new_container, element, least, most)
  return new(function(case)
    local container = new_container()
    repeatedly(case, least, most, function(index) container[index] = draw(case, element) end)
    return container
  end)
end

local function new_table() return {} end

function gen.list(element, least, most)
  check(is_generator(element), 1, "list", "generator", element)
  return sequence(new_table, element, lengths("list", 2, least, most))
end

function gen.integer_array(element, least, most)
  check(element == nil or is_generator(element), 1, "integer_array", "generator", element)
  local function new_array() return @integer[] {} end
  return sequence(new_array, element or gen.integer(), lengths("integer_array", 2, least, most))
end

function gen.number_array(element, least, most)
  check(element == nil or is_generator(element), 1, "number_array", "generator", element)
  local function new_array() return @number[] {} end
  return sequence(new_array, element or gen.float(), lengths("number_array", 2, least, most))
end

function gen.table(key, value)
  check(is_generator(key), 1, "table", "generator", key)
  check(is_generator(value), 2, "table", "generator", value)
  local valid_key = key:filter(function(drawn) return drawn ~= nil and drawn == drawn end)
  return new(function(case)
    local result = {}
    repeatedly(case, 0, math.huge, function()
      local drawn = draw(case, valid_key)
      result[drawn] = draw(case, value)
    end)
    return result
  end)
end

function gen.record(fields)
  check(type(fields) == "table" and not is_generator(fields), 1, "record", "table of generators", fields)
  local keys = {}
  for key, field in pairs(fields) do
    check(type(key) == "string" or type(key) == "number", 1, "record", "string or number as key", key)
    check(is_generator(field), 1, "record", "generator for field " .. key, field)
    keys[#keys + 1] = key
  end
  -- A seed must give the same values whatever order `pairs` has.
  table.sort(keys, function(left, right)
    if type(left) ~= type(right) then return type(left) == "number" end
    return left < right
  end)
  return new(function(case)
    local record = {}
    for _, key in ipairs(keys) do record[key] = draw(case, fields[key]) end
    return record
  end)
end

-- Strings

-- Every byte, with the most readable first, since shrinking goes that way.
local BYTES = {}
for _, class in ipairs { "%l", "%u", "%d", "[ %p]", "[^ -~]" } do
  for code = 0, 255 do
    if string.find(string.char(code), class) then BYTES[#BYTES + 1] = string.char(code) end
  end
end
local PRINTABLE_COUNT = 95

local function text(character, least, most)
  return sequence(new_table, character, least, most):map(table.concat)
end

function gen.string(least, most, alphabet)
  local characters, likely = BYTES, PRINTABLE_COUNT
  if alphabet ~= nil then
    check(type(alphabet) == "string" and alphabet ~= "", 3, "string", "string of characters", alphabet)
    characters = {}
    for character in string.gmatch(alphabet, utf8.len(alphabet) and utf8.charpattern or ".") do
      characters[#characters + 1] = character
    end
    likely = #characters
  end
  local character = new(function(case) return characters[case.choices:index(#characters, likely)] end)
  return text(character, lengths("string", 1, least, most))
end

-- The code points of each length of encoding, without the surrogates.
local PLANES = { { 0x80, 0x7ff }, { 0x800, 0xd7ff }, { 0xe000, 0xffff }, { 0x10000, 0x10ffff } }
local ASCII_COUNT = 128

function gen.utf8(least, most)
  local character = new(function(case)
    local plane = PLANES[case.choices:index(2 * #PLANES) - #PLANES]
    if plane then return utf8.char(case.choices:integer(plane[1], plane[2])) end
    return BYTES[case.choices:index(ASCII_COUNT, PRINTABLE_COUNT)]
  end)
  return text(character, lengths("utf8", 1, least, most))
end

-- Combinations

function gen.one_of(...)
  local options = table.pack(...)
  check(options.n > 0, 1, "one_of", "value or generator", nil)
  return new(function(case)
    local option = options[case.choices:index(options.n)]
    if is_generator(option) then return draw(case, option) end
    return option
  end)
end

function gen.custom(build)
  check(type(build) == "function", 1, "custom", "function", build)
  return new(function(case)
    return (build(function(source)
      check(is_generator(source), 1, "draw", "generator", source)
      return draw(case, source)
    end))
  end)
end

return gen
