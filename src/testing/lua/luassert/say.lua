-- Message templates by language and key. Suites use it to word the assertions that they register.
local languages = { en = setmetatable({}, { __index = require("ravic.luassert.messages") }) }
local current, fallback = languages.en, languages.en

local function language(name)
  languages[name] = languages[name] or {}
  return languages[name]
end

local say = { _registry = languages }

function say:set_namespace(name)
  current = language(name)
end

function say:set_fallback(name)
  fallback = language(name)
end

function say:set(key, template)
  current[key] = template
end

local function fill(_, key, values)
  if values ~= nil and type(values) ~= "table" then
    error("expected parameter table to be a table, got '" .. type(values) .. "'", 2)
  end
  local template = current[key] or fallback[key]
  if template == nil then return nil end
  local count = values and math.max(values.n or 0, #values) or 0
  if count == 0 then return tostring(template) end
  local texts = {}
  for index = 1, count do texts[index] = tostring(values[index]) end
  return tostring(template):format(table.unpack(texts))
end

return setmetatable(say, { __call = fill, __index = languages })
