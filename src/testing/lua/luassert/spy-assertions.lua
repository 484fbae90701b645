-- The assertions that follow `assert.spy(s)` or `assert.stub(s)`.
local calls = require("ravic.luassert.calls")
local rawget, type = rawget, type

local assertions = {}

local function failure()
  return require("ravic.luassert.failure")
end

local function subject_of(state, method)
  local subject = rawget(state, "payload")
  if type(subject) == "table" and subject[method] then return subject end
  if type(subject) == "function" then
    failure().misuse("assert.spy was given a plain function, and not the spy that replaces it")
  end
  failure().misuse("'" .. method .. "' must be chained after 'spy(aspy)'")
end

for _, name in ipairs({ "called_with", "returned_with" }) do
  assertions[name] = function(state, ...)
    local subject, expected = subject_of(state, name), calls.list(...)
    local holds, closest = subject[name](subject, expected)
    if (not holds) == state.mod then failure().of(name, state, { closest, expected, n = 2 }) end
    return ...
  end
end

local function report_count(state, key, times, count)
  failure().report(state, key, { tostring(times), tostring(count), nofmt = { true, true } })
end

function assertions.called(state, ...)
  local times = ...
  local holds, count = subject_of(state, "called"):called(times)
  if (not holds) ~= state.mod then return ... end
  if times and not state.mod then report_count(state, "assertion.called.negative", times, count) end
  report_count(state, "assertion.called.positive", times or (state.mod and ">0" or 0), count)
end

local function bound(name, opposite, test)
  assertions[name] = function(state, ...)
    local subject, times = subject_of(state, "called"), ...
    if type(times) ~= "number" then
      failure().misuse("bad argument #1 to '" .. name .. "' (number expected, got " .. type(times) .. ")")
    end
    local holds, count = subject:called(times, test)
    if (not holds) == state.mod then
      report_count(state, "assertion." .. (state.mod and name or opposite) .. ".positive", times, count)
    end
    return ...
  end
end

bound("called_at_least", "called_less_than", function(count, times) return count >= times end)
bound("called_less_than", "called_at_least", function(count, times) return count < times end)
bound("called_at_most", "called_more_than", function(count, times) return count <= times end)
bound("called_more_than", "called_at_most", function(count, times) return count > times end)

return assertions
