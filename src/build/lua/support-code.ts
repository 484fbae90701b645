/** The Lua that a lowered program calls. It is joined into one line, so it can hold no comments. */

/** In the order of definition: a part may use those before it. */
const PARTS = {
  // A converter blames the caller at `level`, which by default is its own.
  numbers: `
    local math_type, to_integer = math.type, math.tointeger
    local function refuse(wanted, value, level)
      local found = math_type(value) and "number " .. value or type(value)
      error(wanted .. " expected, got " .. found, (level or 1) + 2)
    end
    function S.integer(value, level)
      return type(value) == "number" and to_integer(value) or refuse("integer", value, level)
    end
    function S.number(value, level)
      return type(value) == "number" and value * 1.0 or refuse("number", value, level)
    end
    function S.integerOrNil(value, level)
      if value == nil then return nil end
      return type(value) == "number" and to_integer(value) or refuse("integer", value, level)
    end
    function S.numberOrNil(value, level)
      if value == nil then return nil end
      return type(value) == "number" and value * 1.0 or refuse("number", value, level)
    end
    function S.each(convert, ...)
      local values = pack(...)
      for i = 1, values.n do values[i] = convert(values[i], 2) end
      return unpack(values, 1, values.n)
    end`,

  // An array is an empty table in front of its items, so that a store through any reference converts.
  // Its state is in its metatable, where the support code of another build finds it too.
  arrays: `
    local next, rawget, rawset, rawlen, setmetatable = next, rawget, rawset, rawlen, setmetatable
    local function stateOf(value)
      local meta = type(value) == "table" and metatableOf(value)
      return type(meta) == "table" and rawget(meta, "__array") or nil
    end
    local function nextItem(array, i)
      i = (i or 0) + 1
      if i <= #array then return i, array[i] end
      return nil
    end
    local function newArray(element, items, length, isFixed)
      local convert = S[element]
      local function store(_, i, value)
        if items[i] ~= nil then
          if value == nil and i == length and i > 0 and not isFixed then
            items[i], length = nil, length - 1
          else
            items[i] = convert(value, 2)
          end
        elseif i == length + 1 and not isFixed then
          if value ~= nil then items[i], length = convert(value, 2), length + 1 end
        else
          error("array out of bounds", 2)
        end
      end
      local state = { element = element, items = items, isFixed = isFixed }
      state.events = {
        __array = state, __index = items, __newindex = store,
        __len = function() return length end,
        __pairs = function(array) return nextItem, array, nil end,
      }
      return setmetatable({}, state.events)
    end
    function S.array(element, items)
      local convert = S[element]
      items[0] = items[0] or 0
      for i = 0, #items do items[i] = convert(items[i], 2) end
      return newArray(element, items, #items, false)
    end
    local function filler(element)
      return function(length, value)
        length, value = S.integer(length, 2), S[element](value or 0, 2)
        if length < 0 then error("invalid array size", 2) end
        local items = { [0] = S[element](0) }
        for i = 1, length do items[i] = value end
        return newArray(element, items, length, true)
      end
    end
    table.intarray, table.numarray = filler("integer"), filler("number")
    function table.slice(array, start, length)
      local state = stateOf(array)
      start, length = S.integer(start, 2), S.integer(length, 2)
      if not state then error("cannot create a slice of a table, integer[] or number[] expected", 2) end
      if not state.isFixed then error("cannot create slice from dynamic integer[] or number[] array", 2) end
      if start < 1 or length < 1 or length > #array - start + 1 then
        error("cannot create a slice of given bounds", 2)
      end
      local items, offset = state.items, start - 1
      local window = setmetatable({}, {
        __index = function(_, i)
          if type(i) == "number" and i >= 0 and i <= length then return items[offset + i] end
        end,
        __newindex = function(_, i, value) items[offset + i] = value end,
      })
      return newArray(state.element, window, length, true)
    end
    local onArrays = {
      [next] = nextItem,
      [rawlen] = function(array) return #array end,
      [rawget] = function(array, i) return array[i] end,
      [rawset] = function(array, i, value) array[i] = value return array end,
      [getmetatable] = function(array) return stateOf(array).metatable end,
      [setmetatable] = function(array, metatable)
        local state, events = stateOf(array), {}
        for name, event in next, metatable or {} do events[name] = event end
        for name, event in next, state.events do events[name] = event end
        state.metatable = metatable
        return setmetatable(array, events)
      end,
    }
    local variants = {}
    for builtin, onArray in next, onArrays do
      variants[builtin] = function(...) return (stateOf((...)) and onArray or builtin)(...) end
    end
    function S.forArrays(builtin) return variants[builtin] or builtin end`,

  constant: `function S.constant(value) return function() return value end end`,

  ravitype: `
    function ravitype(value)
      local kind, meta = type(value), metatableOf(value)
      if kind == "number" then return math.type(value) == "integer" and "integer" or "number" end
      if kind == "function" then return "closure" end
      if (kind ~= "table" and kind ~= "userdata") or type(meta) ~= "table" then return kind end
      local array, name = rawget(meta, "__array"), rawget(meta, "__name")
      return array and array.element .. "[]" or type(name) == "string" and name or kind
    end`,

  // An outcome is what `pcall` gives for the rest of a scope: success, the exit's code, any results.
  scopes: `
    function S.defer(block, rest, ...)
      local outcome = pack(pcall(rest, ...))
      local succeeded, problem = pcall(block)
      if not outcome[1] then error(outcome[2], 0) end
      if not succeeded then error(problem, 0) end
      return outcome
    end
    local function closerOf(value)
      local meta = metatableOf(value)
      return type(meta) == "table" and rawget(meta, "__close") or nil
    end
    function S.close(value, name, rest, ...)
      if not value then return pack(true, rest(...)) end
      if not closerOf(value) then error("variable '" .. name .. "' got a non-closable value", 2) end
      local outcome = pack(pcall(rest, ...))
      if outcome[1] then
        closerOf(value)(value, nil)
        return outcome
      end
      closerOf(value)(value, outcome[2])
      error(outcome[2], 0)
    end
    function S.results(outcome) return unpack(outcome, 3, outcome.n) end`,
} as const;

export type SupportPart = keyof typeof PARTS;

/** Taken before the program runs, since it may replace them. */
const BUILTINS = `
  local S, type, error, pcall, pack, unpack = {}, type, error, pcall, table.pack, table.unpack
  local metatableOf = debug and debug.getmetatable or getmetatable`;

/** An expression, on one line, for the table of support functions. */
export function supportCode(used: ReadonlySet<SupportPart>): string {
  const isNeeded = (part: SupportPart): boolean =>
    used.has(part) || (part === 'numbers' && used.has('arrays'));
  const parts = (Object.keys(PARTS) as SupportPart[]).filter(isNeeded).map((part) => PARTS[part]);
  return `(function() ${BUILTINS} ${parts.join(' ')} return S end)()`.replace(/\s+/g, ' ');
}
