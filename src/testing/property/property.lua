-- `property(name, generators..., options, test)` declares a test; `property.check` runs one inside another.
local core = require "ravic.property.core"
local for_annotation = require "ravic.property.annotations"
local generator = require "ravic.property.generator"
local show = require("ravic.values").show
local test = require "ravic.test"

local DEFAULT_RUNS = 100
local VALUE_WIDTH = 600
local DISCARD = generator.DISCARD

local property = { gen = require "ravic.property.gen" }

-- Mistakes are placed at the caller's caller. `skipped` arguments came before these.
local function read_arguments(name, skipped, ...)
  local arguments = table.pack(...)
  local plan = { runs = DEFAULT_RUNS, sources = {}, body = arguments[arguments.n] }
  local function refuse(index, problem)
    error(string.format("bad argument #%d to '%s' (%s)", math.max(index, 1) + skipped, name, problem), 4)
  end
  if type(plan.body) ~= "function" then refuse(arguments.n, "function expected, got " .. type(plan.body)) end
  for index = 1, arguments.n - 1 do
    local argument = arguments[index]
    if generator.is(argument) then
      table.insert(plan.sources, argument)
    elseif type(argument) == "table" then
      for key, value in pairs(argument) do
        if key ~= "runs" then refuse(index, "unknown option " .. show(key)) end
        plan.runs = math.type(value) and value >= 1 and math.tointeger(value)
        if not plan.runs then refuse(index, "runs must be a positive integer") end
      end
    else
      refuse(index, "generator expected, got " .. type(argument))
    end
  end
  return plan
end

local function position_of(body)
  local info = debug.getinfo(body, "S")
  return info.what == "C" and "" or info.short_src .. ":" .. info.linedefined .. ": "
end

-- Gives the parameters their names, and a generator to each that was given none.
local function complete(plan)
  local sources, names = table.move(plan.sources, 1, #plan.sources, 1, {}), {}
  local function refuse(problem) error(position_of(plan.body) .. problem, 0) end
  for index, parameter in ipairs(core.parameters(plan.body)) do
    local name, annotation = parameter[1], parameter[2]
    names[index] = name
    sources[index] = sources[index] or annotation and for_annotation(annotation)
    if not sources[index] and annotation then
      refuse(string.format("cannot generate a value of type %s for parameter '%s'; pass a generator", annotation, name))
    elseif not sources[index] then
      refuse(string.format("parameter '%s' needs a type annotation or a generator", name))
    end
  end
  if #sources == 0 then refuse("a property needs a parameter with a type annotation, or a generator") end
  return sources, names
end

local function generate(sources, choices)
  local case, arguments = generator.new_case(choices), { n = #sources }
  for index, source in ipairs(sources) do arguments[index] = generator.draw(case, source) end
  return arguments
end

-- `progress.choices` are set while the body runs.
local function verdict_on(body, sources, choices, progress)
  local is_generated, arguments = pcall(generate, sources, choices)
  if not is_generated then
    if rawequal(arguments, DISCARD) then return "discarded" end
    -- The fault is a generator's, and there are no arguments to show.
    error(arguments, 0)
  end
  progress.choices = choices
  local returned, result = pcall(body, table.unpack(arguments, 1, arguments.n))
  progress.choices = nil
  if returned then return result == false and "failed" or "passed", "the property returned false" end
  return rawequal(result, DISCARD) and "discarded" or "failed", result
end

local function counted(count, noun)
  return count .. " " .. noun .. (count == 1 and "" or "s")
end

local function report(heading, arguments, names)
  local lines = { heading }
  for index = 1, arguments.n do
    lines[index + 1] = "  " .. (names[index] or "#" .. index) .. " = " .. show(arguments[index], VALUE_WIDTH)
  end
  core.write(table.concat(lines, "\n") .. "\nreplay with --seed " .. test.seed .. "\n")
end

-- Tries every case, and gives the last error. Only the end of the test can tell of a timeout or an exit.
local function explore(search, body, sources, names)
  local progress = {}
  test.after_test(function()
    if progress.choices then
      report("the property was stopped at:", generate(sources, search.replay(progress.choices)), names)
    elseif not progress.is_done then
      report("the property was stopped in a generator", { n = 0 })
    end
  end)
  local verdict, problem, last_problem
  for choices in function() return search.next(verdict) end do
    verdict, problem = verdict_on(body, sources, choices, progress)
    if verdict == "failed" then last_problem = problem end
  end
  progress.is_done = true
  return last_problem
end

local function run(plan)
  local body, sources, names = plan.body, complete(plan)
  local search = core.search(plan.runs)
  local last_problem = explore(search, body, sources, names)
  local passes, discards = search.counts()
  local choices, steps, is_cut_short = search.simplest()
  if not choices then
    if passes == plan.runs then return end
    local message = "gave up after %s, since %d cases were discarded; replay with --seed %d"
    error(position_of(body) .. string.format(message, counted(passes, "run"), discards, test.seed), 0)
  end

  -- The arguments are made afresh, since the test may have changed them. This last run is not protected, so that
  -- its error reaches the runner with its own stack and explanation.
  local arguments = generate(sources, choices)
  local effort = counted(passes + 1, "run") .. " and " .. counted(steps, "shrink")
  if is_cut_short then effort = effort .. " (there may be a simpler one)" end
  report("counterexample, after " .. effort .. ":", arguments, names)
  if body(table.unpack(arguments, 1, arguments.n)) == false then
    test.fail(position_of(body) .. "the property returned false", 0)
  end
  local explanation = "it failed with " .. show(last_problem)
  test.fail(position_of(body) .. "the property failed, but passed when run again", 0, explanation)
end

function property.check(...)
  run(read_arguments("check", 0, ...))
end

-- Discards the running case unless the condition holds.
function property.assume(condition)
  if not condition then error(DISCARD) end
end

return setmetatable(property, {
  __call = function(_, name, ...)
    generator.check(type(name) == "string", 1, "property", "name", name)
    local plan = read_arguments("property", 1, ...)
    require("busted").it(name, function() run(plan) end)
  end,
})
