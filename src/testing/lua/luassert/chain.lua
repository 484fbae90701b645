-- Chains of words, for `assert` and for `match`.
--
-- A link, such as `assert.is_not.same`, never changes and is kept by its parent, so following it allocates nothing.
-- A state is made only where a modifier takes arguments, or for a registered callback, which may write to it.
local vocabulary = require("ravic.luassert.vocabulary")
local type, setmetatable, pack = type, setmetatable, table.pack

-- Not a string, since every string key is a word of the chain.
local PATH = 1
-- The caller of a callback is level 1, and it was reached from the user's code by tail calls.
local USER_LEVEL = 2

--- `finish(plan, state, ...)` runs a plan that has a final word. For a built-in one, `state` is read-only.
return function(kind, finish)
  local Link, State = {}, {}

  local function open()
    return setmetatable({ "", mod = true }, State)
  end

  local function apply(plan, state, ...)
    if not plan.mod then state.mod = not state.mod end
    local modifiers = plan.modifiers
    for index = 1, modifiers and #modifiers or 0 do
      modifiers[index](state, plan.name and pack() or pack(...), USER_LEVEL)
    end
    if not plan.name then return state end
    return finish(plan, state, ...)
  end

  function Link:__index(key)
    if type(key) ~= "string" then return nil end
    local link = setmetatable({ self[PATH] .. "_" .. key }, Link)
    self[key] = link
    return link
  end

  function Link:__call(...)
    local path = self[PATH]
    local plan = vocabulary.plans[kind][path] or vocabulary.plan(kind, path)
    -- A plan has `mod` too, so it can stand in for a state.
    if plan.builtin and not plan.modifiers then return finish(plan, plan, ...) end
    return apply(plan, open(), ...)
  end

  function State:__index(key)
    if type(key) ~= "string" then return nil end
    self[PATH] = self[PATH] .. "_" .. key
    return self
  end

  function State:__call(...)
    local path = self[PATH]
    self[PATH] = ""
    local plan = vocabulary.plans[kind][path] or vocabulary.plan(kind, path)
    if not plan.name then return apply(plan, self, ...) end
    -- The final word works on a copy, so that `local calls = assert.spy(s)` can be used again.
    local copy = {}
    for key, value in next, self do copy[key] = value end
    return apply(plan, setmetatable(copy, State), ...)
  end

  return { root = setmetatable({ "" }, Link), open = open, USER_LEVEL = USER_LEVEL }
end
