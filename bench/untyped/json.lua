-- Writes records as JSON and reads them back.
local escapes = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n" }
local unescapes = { ['"'] = '"', ["\\"] = "\\", n = "\n" }

local function encode(value)
  local kind = type(value)
  if kind == "string" then return '"' .. value:gsub('["\\\n]', escapes) .. '"' end
  if kind ~= "table" then return tostring(value) end
  local parts = {}
  if #value > 0 then
    for i, item in ipairs(value) do
      parts[i] = encode(item)
    end
    return "[" .. table.concat(parts, ",") .. "]"
  end
  for key, item in pairs(value) do
    parts[#parts + 1] = encode(key) .. ": " .. encode(item)
  end
  return "{" .. table.concat(parts, ", ") .. "}"
end

local function decode_string(text, at)
  local parts = {}
  while true do
    local stop = text:find('["\\]', at)
    parts[#parts + 1] = text:sub(at, stop - 1)
    if text:sub(stop, stop) == '"' then return table.concat(parts), stop + 1 end
    parts[#parts + 1] = unescapes[text:sub(stop + 1, stop + 1)]
    at = stop + 2
  end
end

local function decode(text, at)
  at = text:find("%S", at)
  local first = text:sub(at, at)
  if first == '"' then return decode_string(text, at + 1) end
  if first == "[" or first == "{" then
    local result = {}
    repeat
      local key, item = #result + 1, nil
      if first == "{" then key, at = decode(text, at + 1) end
      item, at = decode(text, at + 1)
      result[key] = item
    until text:sub(at, at) ~= ","
    return result, at + 1
  end
  local word = text:match("^[%w.+-]+", at)
  return tonumber(word) or word == "true", at + #word
end

return {
  round_trip = function(scale)
    local total = 0
    for round = 1, 3 * scale do
      local orders = {}
      for id = 1, 150 do
        orders[id] = {
          id = id + round,
          paid = id % 3 == 0,
          price = id + 0.25,
          note = 'leave at "door ' .. id .. '"\nthanks',
          customer = { name = "customer" .. id % 40, tags = { "new", "web", id % 7 } },
        }
      end
      local text = encode(orders)
      for _, order in ipairs((decode(text, 1))) do
        total = total + order.id + order.price + #order.note + order.customer.tags[3] + (order.paid and 1 or 0)
      end
      total = total + #text
    end
    return total
  end,
}
