local parts = 1 -- mended: local parts = 20
local body = "if n > 1 then return n end " .. ("n = n + n + n + n + n + n + n + n "):rep(3000 // parts)
for _ = 1, parts do
  local advance = load("local function advance(n) " .. body .. "end return advance", "=generated")()
  for i = 1, 110 do advance(i + 1) end
end
