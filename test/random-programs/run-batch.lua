-- Runs the programs on standard input, each given as its length, a line feed and its text.
local pairs, type, pcall, load, write = pairs, type, pcall, load, io.write

local originals = {}
for _, library in ipairs({_G, math, string, table}) do
  originals[library] = {}
  for name, value in pairs(library) do originals[library][name] = value end
end

local function restoreLibraries()
  for library, original in pairs(originals) do
    for name in pairs(library) do library[name] = nil end
    for name, value in pairs(original) do library[name] = value end
  end
end

local function run(text)
  local main, message = load(text, "=program", "t")
  if not main then return write("refused: ", message, "\n") end
  local ok, thrown = pcall(main)
  if ok then return end
  local kind = type(thrown)
  write("uncaught: ", (kind == "string" or kind == "number") and thrown or "(error object is a " .. kind .. " value)", "\n")
end

for length in io.lines() do
  run(io.read(tonumber(length)))
  restoreLibraries()
  write("\0end of program\0"):flush()
end
