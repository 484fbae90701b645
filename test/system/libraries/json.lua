local json = require "dkjson"

local order = { "name", "numbers", "nested", "empty", "text" }
local document = {
  name = "café \"quoted\"\n\0",
  numbers = { 0, -1, 1.5, 1e100, 2 ^ 53, math.maxinteger, 1 / 3, 0 / 0 },
  nested = { { { true, false, json.null } } },
  empty = {},
  text = utf8.char(0x2028, 0x1F600),
}
for _, indent in ipairs { false, true } do
  local text = json.encode(document, { keyorder = order, indent = indent })
  print(text)
  print(json.encode(json.decode(text, 1, json.null), { keyorder = order }))
end

for _, text in ipairs { '"\\ud83d\\ude00"', "[1, 2", "", "-0.0", "1E3", "/* note */ 7", "nul" } do
  print(json.decode(text))
end

local cycle = {}
cycle[1] = cycle
print(pcall(json.encode, cycle))
print(pcall(json.encode, { print }))

local rows = {}
for i = 1, 3000 do rows[i] = { i, i / 8, "row " .. i } end
local text = json.encode(rows)
print(#text, json.encode((json.decode(text))) == text)
