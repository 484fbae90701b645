local after_test = require("ravic.test").after_test
local type, rawget, rawequal = type, rawget, rawequal

--- Puts a spy in a field, until its `revert` is called or the current test or group ends.
return function(target, key, spy)
  local original = target[key]
  local was_absent = type(target) == "table" and rawget(target, key) == nil
  target[key] = spy
  -- An inherited method goes back to being inherited.
  local shadows = was_absent and rawequal(rawget(target, key), spy)
  spy.target_table, spy.target_key = target, key

  function spy.revert()
    if not spy.reverted then
      spy.reverted = true
      if shadows then target[key] = nil else target[key] = original end
    end
    return original
  end

  after_test(function()
    -- A suite that has put something else there is doing its own cleaning, and may know an older value.
    if rawequal(target[key], spy) then spy:revert() end
  end)
  return spy
end
