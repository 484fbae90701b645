-- The names that a chain may use, and the reading of a path such as "_is_not_nil" as a plan.
local type, concat = type, table.concat

local vocabulary = {}

-- A name maps to the module that defines it, or to the entry that `assert:register` made.
local known = { modifier = {}, assertion = {}, matcher = {} }

local function declare(kind, module, names)
  for name in names:gmatch("%S+") do known[kind][name] = "ravic.luassert." .. module end
end

local TYPES = "true false truthy falsy nil boolean number string table function userdata thread "
declare("assertion", "value-assertions", TYPES .. "same equal equals near unique holes returned_arguments")
declare("assertion", "text-assertions", "match matches error errors error_match error_matches match_error matches_error")
declare("assertion", "spy-assertions",
  "called called_with returned_with called_at_least called_at_most called_more_than called_less_than")
declare("matcher", "matchers", TYPES .. "same equal equals near unique ref match matches all_of any_of none_of")

local function set_subject(state, arguments)
  state.payload = arguments[1]
  if arguments[2] ~= nil then state.failure_message = arguments[2] end
end

local FILLER, NEGATION, SUBJECT = {}, {}, { callback = set_subject }
known.modifier = {
  is = FILLER, are = FILLER, was = FILLER, has = FILLER, does = FILLER, a = FILLER, an = FILLER, the = FILLER,
  no = NEGATION, ["not"] = NEGATION,
  spy = SUBJECT, stub = SUBJECT,
  array = {
    callback = function(state, arguments)
      local failure = (arguments.n == 0 and "No array provided to the array-modifier")
        or (rawget(state, "payload") ~= nil and "Array already set")
      if failure then require("ravic.luassert.failure").raise(failure) end
      state.payload = arguments[1]
    end,
  },
  message = { callback = function(state, arguments) state.failure_message = arguments[1] end },
}

--- Plans by kind and path. Any change to the names drops them.
vocabulary.plans = { assertion = {}, matcher = {} }

local function define(kind, name, entry)
  known[kind] = known[kind] or {}
  known[kind][name:lower()] = entry
  vocabulary.plans = { assertion = {}, matcher = {} }
end

function vocabulary.register(kind, name, callback, positive_key, negative_key)
  if type(kind) ~= "string" or type(name) ~= "string" or callback == nil then
    require("ravic.luassert.failure").misuse("assert:register needs a kind, a name and a function")
  end
  define(kind, name, { callback = callback, positive_key = positive_key, negative_key = negative_key })
end

function vocabulary.unregister(kind, name)
  define(kind, name, nil)
end

--- Groups the words up to `last` into names, preferring long ones. Gives nil and the culprit if it cannot.
local function group(kind, words, last)
  if last == 0 then return {} end
  local culprit
  for first = 1, last do
    local name = concat(words, "_", first, last)
    if known[kind][name] or known.modifier[name] then
      local names, unknown = group(kind, words, first - 1)
      if names then
        names[#names + 1] = name
        return names
      end
      culprit = culprit or unknown
    end
  end
  return nil, culprit or concat(words, "_", 1, last)
end

--- A plan has `mod` (false if negated), the `modifiers` that need calling, if any, and the final word,
--- if any: its `name`, with a `builtin` function or a `custom` entry.
function vocabulary.plan(kind, path)
  local words = {}
  for word in path:lower():gmatch("[^_]+") do words[#words + 1] = word end
  local names, unknown = group(kind, words, #words)
  if not names then
    require("ravic.luassert.failure").misuse("luassert: unknown modifier/" .. kind .. ": '" .. unknown .. "'")
  end

  local plan = { mod = true }
  for index = 1, #names do
    local name = names[index]
    local modifier = known.modifier[name]
    if known[kind][name] then plan.name = name end
    if modifier == NEGATION then
      plan.mod = not plan.mod
    elseif modifier and modifier ~= FILLER then
      plan.modifiers = plan.modifiers or {}
      plan.modifiers[#plan.modifiers + 1] = modifier.callback
    end
  end

  local definition = known[kind][plan.name]
  if type(definition) == "string" then
    plan.builtin = require(definition)[plan.name]
  else
    plan.custom = definition
  end
  vocabulary.plans[kind][path] = plan
  return plan
end

return vocabulary
