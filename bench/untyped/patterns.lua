-- Takes a server log apart with match, gmatch, gsub and find.
local methods = { "GET", "POST", "GET", "PUT" }
local lines = {}
for i = 1, 500 do
  lines[i] = string.format(
    '10.0.%d.%d [2020-03-%02d] "%s /shop/item_%d?page=%d&q=red%%20hat" %d %d  ',
    i % 7, i % 251, i % 28 + 1, methods[i % 4 + 1], i * 13, i % 9, i % 11 == 0 and 404 or 200, i * 37
  )
end
local log = table.concat(lines, "\n")

local function unescape(hex) return string.char(tonumber(hex, 16)) end

return {
  server_log = function(scale)
    local total = 0
    for _ = 1, 8 * scale do
      for line in log:gmatch("[^\n]+") do
        line = line:match("^%s*(.-)%s*$")
        local host, date, method, url, status = line:match('^([%d.]+) (%b[]) "(%u+) (%S+)" (%d+)')
        for key, value in url:gmatch("(%a+)=([^&]*)") do
          total = total + #key + #value:gsub("%%(%x%x)", unescape)
        end
        local day = date:gsub("(%d+)-(%d+)-(%d+)", "%3/%2/%1")
        if url:find("item_1", 1, true) then total = total + day:byte(3) end
        total = (total + #host + #method + tonumber(status)) % 1000003
      end
    end
    return total
  end,
}
