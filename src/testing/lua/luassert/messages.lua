-- The built-in messages, under the keys and in the wording that existing suites refer to.
local messages = {
  ["assertion.internal.argtolittle"] = "the '%s' function requires a minimum of %s arguments, got: %s",
  ["assertion.internal.badargtype"] = "bad argument #%s to '%s' (%s expected, got %s)",
}

local function define(name, positive, negative)
  messages["assertion." .. name .. ".positive"] = positive
  messages["assertion." .. name .. ".negative"] = negative
end

local function comparison(name, positive, negative, label, negative_label, suffix)
  define(
    name,
    positive .. ".\n" .. (label or "Passed in") .. ":\n%s\nExpected:\n%s" .. (suffix or ""),
    negative .. ".\n" .. (negative_label or "Passed in") .. ":\n%s\nDid not expect:\n%s" .. (suffix or "")
  )
end

comparison("same", "Expected objects to be the same", "Expected objects to not be the same")
comparison("equals", "Expected objects to be equal", "Expected objects to not be equal")
comparison("matches", "Expected strings to match", "Expected strings not to match")
comparison("near", "Expected values to be near", "Expected values to not be near", nil, nil, " +/- %s")
comparison("called_with",
  "Function was never called with matching arguments", "Function was called with matching arguments at least once",
  "Called with (last call if any)", "Called with (last matching call)")
comparison("returned_with",
  "Function never returned matching arguments", "Function returned matching arguments at least once",
  "Returned (last call if any)", "Returned (last matching call)")

for _, name in ipairs({ "truthy", "falsy" }) do
  define(name, "Expected to be " .. name .. ", but value was:\n%s", "Expected to not be " .. name .. ", but value was:\n%s")
end
for _, bound in ipairs({ "at least", "at most", "more than", "less than" }) do
  define("called_" .. bound:gsub(" ", "_"), "Expected to be called " .. bound .. " %s time(s), but was called %s time(s)")
end

define("unique", "Expected object to be unique:\n%s", "Expected object to not be unique:\n%s")
define("error", "Expected a different error.\nCaught:\n%s\nExpected:\n%s", "Expected no error, but caught:\n%s")
define("called",
  "Expected to be called %s time(s), but was called %s time(s)",
  "Expected not to be called exactly %s time(s), but it was.")
define("returned_arguments",
  "Expected to be called with %s argument(s), but was called with %s",
  "Expected not to be called with %s argument(s), but was called with %s")
define("array_holes",
  "Expected array to have holes, but none was found.",
  "Expected array to not have holes, hole found at position: %s")

return messages
