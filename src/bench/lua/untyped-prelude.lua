-- What a program with erased types needs of Ravi's library, and the conversions that the eraser calls.
do
  local math_type, to_integer = math.type, math.tointeger

  local function integer(value) return math_type and type(value) == "number" and to_integer(value) or value end
  local function number(value) return type(value) == "number" and value * 1.0 or value end

  local function filled(length, value)
    local array = {}
    for i = 1, length do
      array[i] = value
    end
    array[0] = value * 0
    return array
  end

  local function converter(convert)
    return function(array)
      for i = 1, #array do
        array[i] = convert(array[i])
      end
      array[0] = convert(0)
      return array
    end
  end

  __erased = { integer = integer, number = number, integers = converter(integer), numbers = converter(number) }

  if not table.intarray then
    function table.intarray(length, value) return filled(length, integer(value or 0)) end
    function table.numarray(length, value) return filled(length, number(value or 0)) end

    function table.slice(array, start, length)
      local function step(_, i)
        if i < length then return i + 1, array[start + i] end
      end
      return setmetatable({}, {
        __index = function(_, i) return i <= length and array[start + i - 1] or nil end,
        __newindex = function(_, i, value) array[start + i - 1] = value end,
        __len = function() return length end,
        __pairs = function() return step, nil, 0 end,
      })
    end
  end
end
