-- The surroundings in which a .luacheckrc runs. Gives the table that collects its options, and a function to run it.
local readNeighbour, builtInNames = ...
local next, rawset, setmetatable, type = next, rawset, setmetatable, type

local isBuiltIn = {}
for _, name in ipairs(builtInNames) do isBuiltIn[name] = true end

-- `files[glob].std = ...` needs no table first, and `stds.luajit` exists without being assigned.
local metatables = {
  files = {
    __index = function(files, glob)
      files[glob] = {}
      return files[glob]
    end,
  },
  stds = {
    __index = function(_, name)
      if isBuiltIn[name] then return { built_in = name, globals = {}, read_globals = {} } end
    end,
  },
}

local options = { files = setmetatable({}, metatables.files), stds = setmetatable({}, metatables.stds) }

-- It stays empty, so that it sees every assignment.
local environment = setmetatable({}, {
  __index = function(_, key)
    local value = options[key]
    if value == nil then return _G[key] end
    return value
  end,
  __newindex = function(_, key, value)
    if metatables[key] and type(value) == "table" then setmetatable(value, metatables[key]) end
    options[key] = value
  end,
})

-- Settings must not depend on the machine, so no variable is set and only the project's own Lua files can be loaded.
function os.getenv() end

function io.open(path) return nil, tostring(path) .. ": cannot be opened here" end

function _G.loadfile(path, _, globals)
  local text = readNeighbour(tostring(path))
  if not text then return nil, "cannot open " .. tostring(path) end
  return load(text, "@" .. path, "t", globals or _G)
end

function _G.dofile(path)
  local chunk, problem = loadfile(path)
  if not chunk then error(problem, 2) end
  return chunk()
end

package.searchers = {
  function(name)
    local stem = name:gsub("%.", "/")
    for _, path in ipairs({ stem .. ".lua", stem .. "/init.lua" }) do
      if readNeighbour(path) then return assert(loadfile(path)) end
    end
    return " in the project"
  end,
}

-- luacheck runs the file on whichever Lua it was installed for.
_G.unpack, _G.loadstring = table.unpack, load

-- Gives the message of a syntax error, and raises any other.
local function run(text)
  local chunk, problem = load(text, "@.luacheckrc", "t", environment)
  if not chunk then return problem end
  local returned = chunk()
  if type(returned) == "table" then
    for key, value in next, returned do rawset(options, key, value) end
  end
end

return options, run
