-- The global `assert`. All but a plain call that passes is in other modules, which load on first use.
local getmetatable, setmetatable = getmetatable, setmetatable

local assert = { _VERSION = "Luassert 1.9.0" }
local Level = {}

function assert:level(level)
  return setmetatable({ level = level }, Level)
end

function assert:get_level(value)
  return getmetatable(value) == Level and value.level or nil
end

function assert:register(kind, name, callback, positive_key, negative_key)
  require("ravic.luassert.vocabulary").register(kind, name, callback, positive_key, negative_key)
end

function assert:unregister(kind, name)
  require("ravic.luassert.vocabulary").unregister(kind, name)
end

function assert:format(arguments)
  return require("ravic.luassert.format").arguments(arguments)
end

function assert.state()
  return require("ravic.luassert.assertion-chain").open()
end

for name in ("add_formatter remove_formatter set_parameter get_parameter add_spy snapshot"):gmatch("%S+") do
  assert[name] = function(_, ...)
    return require("luassert.state")[name](...)
  end
end

return setmetatable(assert, {
  __call = function(_, ...)
    if ... then return ... end
    local _, message, level = ...
    -- Only `assert:level(n)` is a level: a plain third argument is often the error number of `io.open`.
    require("ravic.test").fail(message or "assertion failed!", (assert:get_level(level) or 1) + 1)
  end,

  __index = function(_, key)
    local link = require("ravic.luassert.assertion-chain").root[key]
    if link then assert[key] = link end
    return link
  end,
})
