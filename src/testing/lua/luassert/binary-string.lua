--- A formatter that shows a string as a hex dump, sixteen bytes to a line.
return function(value)
  if type(value) ~= "string" then return nil end
  local function hex(bytes)
    return (bytes:gsub(".", function(byte) return ("%2x "):format(byte:byte()) end))
  end
  local function visible(bytes)
    return (bytes:gsub("[\0-\31]", "."))
  end
  local lines = { "Binary string length; " .. #value .. " bytes\n" }
  for start = 1, #value, 16 do
    local left, right = value:sub(start, start + 7), value:sub(start + 8, start + 15)
    lines[#lines + 1] = ("%-24s  %-24s %-8s %-8s\n"):format(hex(left), hex(right), visible(left), visible(right))
  end
  return table.concat(lines)
end
