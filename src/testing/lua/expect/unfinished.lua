-- Expectations whose matcher has not been called. One that is left when its test ends has checked nothing.
local test = require "ravic.test"

local getinfo, error, next = debug.getinfo, error, next

local unfinished = {}
-- Where each was made. Nil until the running test makes one.
local places

local function check()
  local first
  for _, place in next, places or {} do
    if not first or place.currentline < first.currentline then first = place end
  end
  places = nil
  if first then
    error(first.short_src .. ":" .. first.currentline .. ": no matcher was called on this expect(...)", 0)
  end
end

-- Level 1 is the caller.
function unfinished.add(expectation, level)
  if not places then
    places = {}
    test.after_test(check)
  end
  places[expectation] = getinfo(level + 1, "Sl")
end

function unfinished.remove(expectation)
  if places then places[expectation] = nil end
end

return unfinished
