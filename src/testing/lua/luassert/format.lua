-- Shows values in failure messages, in the form that luassert's users know.
local kinds = require("ravic.luassert.kinds")
local settings = require("luassert.state")
local sorted_keys = require("ravic.sorted-keys")
local address = require("ravic.address")

local format = {}

function format.value(value, options)
  return settings.format_argument(value, nil, options)
end

--- Replaces each argument with its text, except those marked in `nofmt`.
function format.arguments(arguments)
  local verbatim, options = arguments.nofmt or {}, arguments.fmtargs or {}
  for index = 1, arguments.n or #arguments do
    if not verbatim[index] then arguments[index] = format.value(arguments[index], options[index]) end
  end
  return arguments
end

local NAMED_NUMBERS = { [math.huge] = "Inf", [-math.huge] = "-Inf" }

--- Floats that differ never look alike.
local function scalar(value)
  local text = tostring(value)
  if type(value) ~= "number" or tonumber(text) == value then return text end
  if value ~= value then return "NaN" end
  return NAMED_NUMBERS[value] or ("%.17g"):format(value)
end

local function table_text(root, path)
  local deepest = settings.get_parameter("TableFormatLevel") or -1
  local marks_cycles = settings.get_parameter("TableFormatShowRecursion") or deepest < 0
  local mark = settings.get_parameter("TableErrorHighlightCharacter") or ""
  local is_open = {}

  local function nested(value, depth, is_on_path)
    if type(value) == "string" then return "'" .. value .. "'" end
    if type(value) ~= "table" then return scalar(value) end
    if marks_cycles and is_open[value] then return "{ ... recursive }" end
    if next(value) == nil then return "{ }" end
    if deepest >= 0 and depth > deepest then return "{ ... more }" end
    is_open[value] = true
    local lines = { "{" }
    for _, key in ipairs(sorted_keys(value)) do
      local differs = is_on_path and key == path[#path + 1 - depth]
      local margin = differs and (" "):rep(2 * depth - #mark) .. mark or (" "):rep(2 * depth)
      lines[#lines + 1] = margin .. "[" .. scalar(key) .. "] = " .. nested(value[key], depth + 1, differs)
    end
    is_open[value] = nil
    return table.concat(lines, "\n") .. " }"
  end

  return "(" .. address(root) .. ") " .. nested(root, 1, path ~= nil)
end

local function list_text(list)
  local texts = {}
  for index = 1, list.n do texts[index] = format.value(list[index]) end
  return "(" .. table.concat(texts, ", ") .. ")"
end

--- For a value that none of the suite's formatters takes.
function format.builtin(value, options)
  local kind = type(value)
  if kind == "nil" then return "(nil)" end
  if kind == "number" or kind == "boolean" then return "(" .. kind .. ") " .. scalar(value) end
  if kind == "function" then
    local definition = debug.getinfo(value, "S")
    return tostring(value) .. " @ line " .. definition.linedefined .. " in " .. definition.source
  end
  if kind ~= "table" then return "(" .. kind .. ") '" .. tostring(value) .. "'" end
  if kinds.is_argument_list(value) then return "(values list) " .. list_text(value) end
  if kinds.is_matcher(value) then
    if value.name == "_" then return "(matcher) _ *anything*" end
    return "(matcher) " .. (value.mod and "is." or "no.") .. value.name .. list_text(value.arguments)
  end
  return table_text(value, options and options.crumbs)
end

return format
