-- Debian's luacheck checks a generated tree of modules, four for each unit of scale.
package.path = package.path .. ";/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua"
local found, luacheck = pcall(require, "luacheck")
if not found then return nil, "needs luacheck (Debian's lua-check)" end

-- Each has something to warn about. `$` stands for a number.
local templates = {
  [[
function M.total_$(orders, options)
  local sum, unused = 0, "$"
  for index, order in ipairs(orders) do
    if order.price > $ and not order.cancelled then
      sum = sum + order.price * (options.rate or 1.5)
    elseif order.kind == "gift" then
      count_$ = (count_$ or 0) + 1
    else
      break
    end
  end
  return sum
end
]],
  [[
local Queue$ = { limit = $, names = { "low", "high", [10] = 'other\n' }, limit = 0x10 }
function Queue$:take(wanted, ...)
  -- Waits for an item that the caller accepts.
  local item
  repeat
    local wanted = wanted or select(1, ...)
    item = table.remove(self.items, 1)
  until item == nil or wanted(item)
  return item, #self.items
end
M.Queue$ = Queue$
]],
  [[
function M.parser_$(text)
  local position, depth = 1, 0
  local function advance(pattern)
    local token = text:match("^" .. pattern, position)
    position = position + #(token or "")
    return token
  end
  while position <= #text do
    if advance("%(") then depth = depth + 1 elseif advance(".") then end
    if depth > $ then
      error(string.fromat("too deep at %d", position))
    end
  end
  do return function() return depth end end
  depth = -1
end
]],
}

local function module_text(number)
  local parts = { "local M = {}" }
  for part = 1, 5 + number % 5 do
    parts[#parts + 1] = templates[(number + part) % #templates + 1]:gsub("%$", number * 20 + part)
  end
  return table.concat(parts, "\n") .. "\nreturn M\n"
end

return {
  check = function(scale)
    local sources = {}
    for number = 1, 4 * scale do
      sources[number] = module_text(number)
    end
    local checksum = 0
    local report = luacheck.check_strings(sources, { std = "lua53" })
    for _, warnings in ipairs(report) do
      for _, warning in ipairs(warnings) do
        checksum = (checksum + tonumber(warning.code) * warning.line + warning.column) % 1000003
      end
    end
    return report.warnings, checksum
  end,
}
