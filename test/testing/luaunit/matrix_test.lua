-- Prints a line for each name of each assertion: whether it holds for every pair of some awkward values.
local lu = require("luaunit")

local function boom() error("ab", 0) end
local VALUES = table.pack(nil, true, false, 0, -0.0, 1, 1.0, 0 / 0, 1 / 0, -1 / 0, "a.", "AB", "ab", {}, { 1 }, { a = 1 }, boom)

function testMatrix()
  for name, assertion in pairs(lu) do
    if name:find("^assert") then
      local marks = {}
      for first = 1, VALUES.n do
        -- The second argument of an assertion about one value is only a message.
        for second = 1, name:find("^assert.*[Ii]s_?%a") and 1 or VALUES.n do
          marks[#marks + 1] = pcall(assertion, VALUES[first], VALUES[second]) and "+" or "-"
        end
      end
      print("\nrow " .. name .. " " .. table.concat(marks))
    end
  end
end

os.exit(lu.LuaUnit.run())
