-- Prints a line for each assertion and matcher: whether it holds for every pair of some awkward values.
local VALUES = table.pack(nil, true, false, 0, 1, 1.0, 0 / 0, "", "1", "a.", "ab", {}, { 1 }, { 1, 1 }, { { 1 }, { 1 } }, type)

local function row(name, check)
  local marks = {}
  for first = 1, VALUES.n do
    for second = 1, VALUES.n do
      marks[#marks + 1] = pcall(check, VALUES[first], VALUES[second]) and "+" or "-"
    end
  end
  print("row " .. name .. " " .. table.concat(marks))
end

it("prints the matrix", function()
  local KINDS = "true false truthy falsy nil boolean number string table function userdata thread "
  for _, prefix in ipairs({ "is_", "is_not_" }) do
    for word in (KINDS .. "same equal near matches unique returned_arguments"):gmatch("%S+") do
      row(prefix .. word, function(a, b) assert[prefix .. word](a, b, word == "near" and 0.5 or nil) end)
    end
    for word in (KINDS .. "same equal near matches ref"):gmatch("%S+") do
      row("match." .. prefix .. word, function(a, b)
        assert(match[prefix .. word](a, word == "near" and 0.5 or nil)(b))
      end)
    end
    row(prefix .. "error", function(a, b) assert[prefix .. "error"](function() error(a) end, b) end)
    row(prefix .. "error_matches", function(a, b)
      assert[prefix .. "error_matches"](function() error(a) end, b or "x")
    end)
    for word in ("called_with returned_with"):gmatch("%S+") do
      row(prefix .. word, function(a, b)
        local echo = spy.new(function(...) return ... end)
        echo(a)
        assert.spy(echo)[prefix .. word](b)
      end)
    end
  end
end)
