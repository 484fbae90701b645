-- Assertions on strings, and on the errors that a function raises.
local kinds = require("ravic.luassert.kinds")
local select, type, tostring, tonumber, pcall = select, type, tostring, tonumber, pcall
local find, match, gsub, pack, unpack = string.find, string.match, string.gsub, table.pack, table.unpack

local assertions = {}

local function failure()
  return require("ravic.luassert.failure")
end

local function is_note(value)
  return value and value ~= true and not tonumber(value)
end

--- Gives `init`, `plain` and the user's note, which may stand before, between or after the other two.
local function search_options(name, first, second, third)
  local init, plain, note = first, second, third
  if is_note(first) then
    init, plain, note = second, third, first
  elseif is_note(second) then
    plain, note = third, second
  elseif not is_note(third) then
    note = nil
  end
  if init ~= nil and not tonumber(init) then
    failure().bad_argument(is_note(first) and 4 or 3, name, "number", type(init))
  end
  return init, plain, note
end

--- The captures, or nil.
local function search(text, pattern, init, plain)
  if plain then return find(text, pattern, init, true) and pack(pattern) end
  local captures = pack(match(text, pattern, init))
  return captures[1] and captures
end

function assertions.matches(state, ...)
  local pattern, subject = ...
  if select("#", ...) < 2 then failure().too_few("matches", 2, select("#", ...)) end
  if type(pattern) ~= "string" then failure().bad_argument(1, "matches", "string", type(pattern)) end
  if not kinds.has_text(subject) and type(subject) ~= "number" then
    local shown = require("ravic.luassert.format").value(subject)
    failure().bad_argument(2, "matches", "string or object convertible to a string", shown)
  end
  local init, plain, note = search_options("matches", select(3, ...))
  local captures = search(tostring(subject), pattern, init, plain)
  if (captures ~= nil) ~= state.mod then failure().of("matches", state, { subject, pattern }, note) end
  if captures then return unpack(captures, 1, captures.n) end
end

--- Whether `action` raised an error, and the error without its position.
local function attempt(name, action)
  if not kinds.is_callable(action) then
    failure().bad_argument(1, name, "function or callable object", type(action))
  end
  local ok, caught = pcall(action)
  if type(caught) == "string" then caught = gsub(caught, "^.-:%d+: ", "", 1) end
  return not ok, caught
end

local function report_error(state, raised, caught, expected, note)
  local arguments = { caught, expected, n = 2, nofmt = { not raised, expected == nil } }
  if not raised then arguments[1] = "(no error)" end
  if expected == nil then arguments[2] = "(error)" end
  failure().of("error", state, arguments, note)
end

local function is_expected_error(caught, expected)
  if expected == nil then return true end
  if type(expected) == "number" and type(caught) == "string" then
    return tostring(tonumber(caught)) == tostring(expected)
  end
  return (require("ravic.luassert.compare").same(expected, caught))
end

function assertions.error(state, ...)
  local action, expected, note = ...
  local raised, caught = attempt("error", action)
  local result = caught
  if raised and type(expected) == "string" and kinds.has_text(caught) then result = tostring(caught) end
  if (raised and is_expected_error(result, expected)) ~= state.mod then
    report_error(state, raised, caught, expected, note)
  end
  return result, select(2, ...)
end

function assertions.error_matches(state, ...)
  local action, pattern = ...
  if select("#", ...) < 2 then failure().too_few("error_matches", 2, select("#", ...)) end
  if pattern ~= nil and type(pattern) ~= "string" then
    failure().bad_argument(2, "error_matches", "string", type(pattern))
  end
  local init, plain, note = search_options("error_matches", select(3, ...))
  local raised, caught = attempt("error_matches", action)

  local result, captures = caught, nil
  if raised and pattern == nil then
    captures = caught == nil and pack() or nil
  elseif raised and (kinds.has_text(caught) or type(caught) == "number" or type(caught) == "boolean") then
    result = tostring(caught)
    captures = search(result, pattern, init, plain)
  end
  if (captures ~= nil) ~= state.mod then report_error(state, raised, caught, pattern, note) end
  if captures then return unpack(captures, 1, captures.n) end
  return result, select(2, ...)
end

assertions.match = assertions.matches
assertions.errors = assertions.error
assertions.error_match = assertions.error_matches
assertions.match_error = assertions.error_matches
assertions.matches_error = assertions.error_matches

return assertions
