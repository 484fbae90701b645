local events = {}
for i, kind in ipairs({ "key", "click", "scroll", "drag", "drop", "paste" }) do
  events[i] = { time = i, [kind] = true } -- mended: events[i] = { time = i, kind = kind }
end
local latest = 0
for i = 1, 1000 do
  local event = events[i % 6 + 1]
  latest = latest + event.time
end
