-- Shows values in the form of luaunit's `prettystr`.
local settings = require("ravic.luaunit.settings")
local sorted_keys = require("ravic.sorted-keys")
local address = require("ravic.address")

local INDENT = "    "
local pretty = {}

local function quoted(text)
  if text:find('"', 1, true) and not text:find("'", 1, true) then return "'" .. text .. "'" end
  return '"' .. text:gsub('"', '\\"') .. '"'
end

local function number_text(number)
  if number ~= number then return "#NaN" end
  if math.abs(number) == math.huge then return number > 0 and "#Inf" or "-#Inf" end
  return tostring(math.tointeger(number) or number)
end

-- Tables are numbered in the order in which they are first shown.
local numbers, last_number = {}, 0

local function label(container, with_address)
  local place = address(container):match("%S+$")
  if not numbers[place] then
    last_number = last_number + 1
    numbers[place] = last_number
  end
  return ("<table %02d%s>"):format(numbers[place], with_address and "-" .. place or "")
end

--- Also tells whether a table came up twice, in which case its label stands for it.
local function render(root, has_labels, with_address)
  local seen, repeats = {}, false

  local function text_of(value, margin)
    if type(value) == "string" then return quoted(value) end
    if type(value) == "number" then return number_text(value) end
    if type(value) ~= "table" then return tostring(value) end
    if seen[value] then
      repeats = true
      return label(value, with_address)
    end
    seen[value] = true
    if (debug.getmetatable(value) or {}).__tostring then
      local ok, text = pcall(tostring, value)
      if ok then return (text:gsub("\n", "\n" .. margin)) end
    end

    local inner, entries, position = margin .. INDENT, {}, 1
    for index, key in ipairs(sorted_keys(value)) do
      local prefix = ""
      if key == position then
        position = position + 1
      else
        prefix = (type(key) == "string" and key:match("^[%a_][%w_]*$") or text_of(key, inner)) .. "="
      end
      entries[index] = prefix .. text_of(value[key], inner)
    end
    local text = "{" .. table.concat(entries, ", ") .. "}"
    if #text >= settings.LINE_LENGTH then
      text = "{\n" .. inner .. table.concat(entries, ",\n" .. inner) .. "\n" .. margin .. "}"
    end
    return has_labels and label(value, with_address) .. " " .. text or text
  end

  local text = text_of(root, "")
  return text, repeats
end

function pretty.show(value, with_address)
  with_address = with_address or settings.PRINT_TABLE_REF_IN_ERROR_MSG
  local text, repeats = render(value, with_address, with_address)
  if repeats and not with_address then text = render(value, true, false) end
  return text
end

--- Fills a template with two values. If either takes several lines, each starts a line,
--- and `ending` follows the first.
function pretty.pair(template, first, second, ending, with_address)
  first, second = pretty.show(first, with_address), pretty.show(second, with_address)
  if (first .. second):find("\n", 1, true) then first, second = "\n" .. first .. (ending or ""), "\n" .. second end
  return template:format(first, second)
end

return pretty
