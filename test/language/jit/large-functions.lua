-- Large enough that its exits are shared.
local lines = { "local t, total = ..., 0" }
for i = 1, 40 do lines[#lines + 1] = ("local x%d = t[1] + %d"):format(i, i) end
for i = 1, 300 do lines[#lines + 1] = ("total = total + t[%d] * x%d"):format(i, i % 40 + 1) end
local sum = load(table.concat(lines, "\n") .. "\nreturn total")
local values = {}
for i = 1, 300 do values[i] = 1 end
for _ = 1, 150 do sum(values) end
print(sum(values)) --> 6270
values[200] = 0.5
print(sum(values)) --> 6269.0
