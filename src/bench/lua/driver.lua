-- Runs inside each engine, so it keeps to what Lua 5.1 to 5.4 share. protocol.ts describes the requests.
-- The lines before it define MARK, MAIN and MODULES.
local concat, sort, format, gsub = table.concat, table.sort, string.format, string.gsub
local pairs, pcall, tostring, type = pairs, pcall, tostring, type
local MAX_DEPTH = 20

local function compile(source)
  local chunk, problem = (loadstring or load)(source.text, "@" .. source.path)
  return chunk or error(problem, 0)
end

local function to_hex(text)
  return (gsub(text, ".", function(byte) return format("%02x", byte:byte()) end))
end

local function from_hex(digits)
  return (gsub(digits, "..", function(pair) return string.char(tonumber(pair, 16)) end))
end

-- An integral float reads as an integer, since not every engine tells the two apart.
local function show_number(value)
  if math.type and math.type(value) == "integer" then return format("%d", value) end
  if value ~= value then return "nan" end
  if value == 0 then return "0" end
  if value == math.huge or value == -math.huge then return value > 0 and "inf" or "-inf" end
  return format(value % 1 == 0 and math.abs(value) <= 2 ^ 53 and "%.0f" or "%.16e", value)
end

local function show(value, open, depth)
  local kind = type(value)
  if kind == "number" then return show_number(value) end
  if kind == "string" then
    return '"' .. gsub(value, '[%c"\\\128-\255]', function(byte) return format("\\%03d", byte:byte()) end) .. '"'
  end
  if kind == "nil" or kind == "boolean" then return tostring(value) end
  if kind ~= "table" or open[value] or depth > MAX_DEPTH then return kind end
  open[value] = true
  local entries = {}
  for key, item in next, value do
    -- Slot 0 of an erased array is hidden in a real one.
    if key ~= 0 then entries[#entries + 1] = "[" .. show(key, open, depth + 1) .. "]=" .. show(item, open, depth + 1) end
  end
  open[value] = nil
  sort(entries)
  return "{" .. concat(entries, ", ") .. "}"
end

local function pack(...) return { n = select("#", ...), ... } end

local cases, skip_reason, results
local requests = {}

function requests.describe()
  local integer_bits = not math.maxinteger and 0 or math.maxinteger > 2 ^ 31 and 64 or 32
  local is_ravi = ravi and ravi.compile
  local has_jit = is_ravi and ravi.jit(true) ~= nil and ravi.compile(function() end)
  local version = jit and jit.version or _VERSION
  return concat({ version, integer_bits, is_ravi and (has_jit and "ravi-jit" or "ravi") or "lua" }, "\n")
end

function requests.load()
  for name, source in pairs(MODULES) do
    package.preload[name] = function(...) return compile(source)(...) end
  end
  cases, skip_reason = compile(MAIN)()
  if cases == nil and type(skip_reason) == "string" then return skip_reason, "skip" end
  if type(cases) ~= "table" then error("a benchmark file must return a table of named functions", 0) end
  local names = {}
  for name, case in pairs(cases) do
    if type(name) ~= "string" or type(case) ~= "function" then
      error("a benchmark file must return a table of named functions; see the entry " .. show(name, {}, 0), 0)
    end
    names[#names + 1] = name
  end
  return concat(names, "\0")
end

function requests.call(count, scale, name)
  local case = cases[from_hex(name)]
  scale = tonumber(scale)
  for _ = 2, tonumber(count) do
    case(scale)
  end
  results = pack(case(scale))
  return ""
end

function requests.result()
  local shown = { "nil" }
  for i = 1, results.n do
    shown[i] = show(results[i], {}, 0)
  end
  return concat(shown, ", ")
end

local function serve(line)
  local name, count, scale, case = line:match("^(%a+) ?(%d*) ?(%d*) ?(%x*)")
  local ok, text, status = pcall(requests[name], count, scale, case)
  if not ok and type(text) ~= "string" then text = "error object " .. show(text, {}, 0) end
  return "\n" .. MARK .. " " .. (ok and (status or "ok") or "error") .. " " .. to_hex(text) .. "\n"
end

-- An engine that lives in a JavaScript host is handed its requests.
if ... == "hosted" then return serve end

local input, output = io.stdin, io.stdout
for line in input:lines() do
  output:write(serve(line))
  output:flush()
end
