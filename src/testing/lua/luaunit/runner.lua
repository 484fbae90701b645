-- `LuaUnit`. To run a suite is to hand its tests to ravic, so no function here that runs one returns.
local test = require("ravic.test")

local LuaUnit = { __class__ = "LuaUnit" }
LuaUnit.__index = LuaUnit

function LuaUnit.new()
  return setmetatable({}, LuaUnit)
end

-- The command line chooses the output.
function LuaUnit.setOutputType() end
function LuaUnit.setVerbosity() end

function LuaUnit.isTestName(name)
  return type(name) == "string" and name:sub(1, 4):lower() == "test"
end
LuaUnit.isMethodTestName = LuaUnit.isTestName

local function refuse(message)
  error(message, require("ravic.caller-level")())
end

local OPTIONS_WITH_VALUE = {
  ["-p"] = "include", ["--pattern"] = "include", ["-x"] = "exclude", ["--exclude"] = "exclude",
  ["-o"] = "ignore", ["--output"] = "ignore", ["-n"] = "ignore", ["--name"] = "ignore",
  ["-r"] = "ignore", ["--repeat"] = "ignore",
}

--- Gives the names of tests, and the rules of `-p` and `-x`. Other options are left to the command line.
local function read_arguments(...)
  local words, names, rules = { ... }, {}, {}
  local index = type(words[1]) == "table" and 2 or 1
  while words[index] do
    local word = tostring(words[index])
    local use = OPTIONS_WITH_VALUE[word]
    if use then
      index = index + 1
      local value = words[index] or refuse("Missing argument after " .. word)
      if use ~= "ignore" then rules[#rules + 1] = { pattern = value, includes = use == "include" } end
    elseif word:sub(1, 1) ~= "-" then
      names[#names + 1] = word
    end
    index = index + 1
  end
  return names, rules
end

--- The last rule that matches decides. If none does, a test runs unless some rule includes others.
local function is_selected(name, rules)
  local default = true
  for index = #rules, 1, -1 do
    if name:find(rules[index].pattern) then return rules[index].includes end
    default = default and not rules[index].includes
  end
  return default
end

local function test_names_in(container)
  local names = {}
  for _, key in ipairs(require("ravic.sorted-keys")(container)) do
    if LuaUnit.isTestName(key) then names[#names + 1] = key end
  end
  return names
end

local function selection(instances, rules)
  if not rules[1] then return instances end
  local selected = {}
  local function offer(name, instance)
    if is_selected(name, rules) then selected[#selected + 1] = { name, instance } end
  end
  for _, pair in ipairs(instances) do
    local name, instance = pair[1], pair[2]
    if type(instance) == "table" and not name:find(".", 1, true) then
      for _, method in ipairs(test_names_in(instance)) do
        if type(instance[method]) == "function" then offer(name .. "." .. method, instance) end
      end
    elseif type(instance) == "table" or type(instance) == "function" then
      offer(name, instance)
    end
  end
  return selected
end

function LuaUnit:runSuiteByInstances(instances, ...)
  if type(instances) ~= "table" then refuse("runSuiteByInstances needs a list of { name, instance } pairs") end
  local _, rules = read_arguments(...)
  test.request_luaunit_run(selection(instances, rules))
end

function LuaUnit.run(...)
  local names, rules = read_arguments(...)
  if not names[1] and not rules[1] then return test.request_luaunit_run() end
  local instances = {}
  for index, name in ipairs(names[1] and names or test_names_in(_G)) do
    local global = name:match("[^.]*")
    if _G[global] == nil then refuse("No such name in global space: " .. global) end
    instances[index] = { name, _G[global] }
  end
  test.request_luaunit_run(selection(instances, rules))
end

function LuaUnit:runSuite(...)
  LuaUnit.run(...)
end

function LuaUnit:runSuiteByNames(names)
  LuaUnit.run(table.unpack(names))
end

return LuaUnit
