-- Checks of strings, and of the errors that a function raises.
local equality = require("ravic.luaunit.equality")
local type, tostring, pcall, find = type, tostring, pcall, string.find

local function pair(...)
  return require("ravic.luaunit.pretty").pair(...)
end

--- Whether the first match from `first` on covers exactly the range.
local function covers(text, pattern, first, last)
  local from, to = find(text, pattern, first or 1)
  return from == (first or 1) and to == (last or string.len(text))
end

local function define_strings(define)
  for prefix, verb in pairs({ [""] = "Could not find %s", Not = "Found %sthe not expected " }) do
    local function verdict(is_found, manner, noun, text, part)
      if (is_found ~= nil) == (prefix == "") then return nil end
      return pair(verb:format(manner) .. noun .. " %s in string %s", part, text, "\n")
    end
    define(prefix .. "StrContains", 4, function(text, part, is_pattern)
      return verdict(find(text, part, 1, not is_pattern), "", is_pattern and "pattern" or "substring", text, part)
    end)
    define(prefix .. "StrIContains", 3, function(text, part)
      return verdict(find(text:lower(), part:lower(), 1, true), "(case insensitively) ", "substring", text, part)
    end)
  end

  define("StrMatches", 5, function(text, pattern, first, last)
    if covers(text, pattern, first, last) then return nil end
    return pair("Could not match pattern %s with string %s", pattern, text, "\n")
  end)
end

local function define_errors(define)
  define("Error", nil, function(...)
    if pcall(...) then return "Expected an error when calling function but no error generated" end
  end)

  --- `accepts(caught, expected)` sees the error as text, unless something other than text is expected.
  local function error_check(name, relation, heading, accepts)
    define("ErrorMsg" .. name, nil, function(expected, ...)
      local ok, caught = pcall(...)
      if ok then
        local shown = require("ravic.luaunit.pretty").show(expected)
        return "No error generated when calling function but expected error" .. relation .. ": " .. shown
      end
      if type(expected) == "string" then caught = tostring(caught) end
      if accepts(caught, expected) then return nil end
      return pair("Error message " .. heading .. ": %s\nError message received: %s\n", expected, caught)
    end)
  end

  error_check("Equals", "", "expected", function(caught, expected)
    return caught == expected or equality.same_items(caught, expected)
  end)
  error_check("ContentEquals", "", "expected", function(caught, expected)
    return type(caught) == "string" and caught:gsub("^.+:%d+: ", "") == expected
  end)
  error_check("Contains", " containing", "does not contain", function(caught, part)
    return find(tostring(caught), part, 1, true)
  end)
  error_check("Matches", " matching", "does not match pattern", covers)
end

return function(define)
  define_strings(define)
  define_errors(define)
end
