-- Formatters and parameters, and the snapshots that undo changes to them and revert the spies made since.
local type = type

local DEFAULTS = {
  TableFormatLevel = 3,
  TableFormatShowRecursion = false,
  TableErrorHighlightCharacter = "*",
}

local state = {}

-- Neither table is changed in place, so a snapshot need only point at them. The newest formatter is first.
local formatters, parameters = {}, DEFAULTS
local snapshots = {}

function state.add_formatter(formatter)
  formatters = { formatter, table.unpack(formatters) }
end

local function without(list, unwanted)
  local kept = {}
  for _, item in ipairs(list) do
    if item ~= unwanted then kept[#kept + 1] = item end
  end
  return kept
end

--- A removal outlives snapshots.
function state.remove_formatter(formatter)
  formatters = without(formatters, formatter)
  for _, snapshot in ipairs(snapshots) do snapshot.formatters = without(snapshot.formatters, formatter) end
end

function state.format_argument(value, _, options)
  for _, formatter in ipairs(formatters) do
    local text = formatter(value, options)
    if text ~= nil then return text end
  end
  return require("ravic.luassert.format").builtin(value, options)
end

function state.set_parameter(name, value)
  local changed = {}
  for key, old in next, parameters do changed[key] = old end
  changed[name] = value
  parameters = changed
end

function state.get_parameter(name)
  return parameters[name]
end

function state.is_customised()
  return formatters[1] ~= nil or parameters ~= DEFAULTS
end

function state.add_spy(spy)
  local snapshot = snapshots[#snapshots]
  if snapshot then snapshot.spies[#snapshot.spies + 1] = spy end
end

--- Reverts to a snapshot, or else to the latest. Later snapshots end with it.
function state.revert(snapshot)
  snapshot = snapshot or snapshots[#snapshots]
  if snapshot == nil then return end
  if type(snapshot) ~= "table" or snapshots[snapshot.depth] ~= snapshot then
    error("Value provided is not a valid snapshot", 2)
  end
  for depth = #snapshots, snapshot.depth, -1 do
    local spies = snapshots[depth].spies
    snapshots[depth] = nil
    for index = #spies, 1, -1 do spies[index]:revert() end
  end
  formatters, parameters = snapshot.formatters, snapshot.parameters
end

local Snapshot = { __index = { revert = state.revert }, __call = state.revert }

function state.snapshot()
  local depth = #snapshots + 1
  snapshots[depth] = { depth = depth, formatters = formatters, parameters = parameters, spies = {} }
  return setmetatable(snapshots[depth], Snapshot)
end

return state
