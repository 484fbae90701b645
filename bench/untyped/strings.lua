-- Builds text by concatenation, by formatting, and a byte at a time.
local function rotate(text)
  local letters = {}
  for i = 1, #text do
    local byte = text:byte(i)
    if byte >= 97 and byte <= 122 then byte = (byte - 84) % 26 + 97 end
    letters[i] = string.char(byte)
  end
  return table.concat(letters)
end

return {
  report = function(scale)
    local checksum = 0
    for round = 1, 10 * scale do
      local lines = {}
      for row = 1, 250 do
        local line = "<tr id='" .. row .. "'>"
        for column = 1, 4 do
          line = line .. "<td>" .. (row * column + round) .. "</td>"
        end
        local name = rotate("item number " .. row):upper()
        lines[#lines + 1] = line .. string.format("<td>%-20s %8.2f</td>", name, row / 4) .. ("."):rep(row % 8)
      end
      local page = table.concat(lines, "\n")
      for at = 1, #page, 97 do
        checksum = (checksum * 31 + page:byte(at)) % 1000003
      end
    end
    return checksum
  end,
}
