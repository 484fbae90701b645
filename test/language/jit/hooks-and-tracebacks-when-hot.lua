local lines, trace = {}, nil
local function step(n)
  if n == 900 then trace = debug.traceback() end
  if n == 950 then debug.sethook(function(_, line) lines[#lines + 1] = line end, "l") end
  if n == 951 then debug.sethook() end
  return n
end
for n = 1, 1000 do step(n) end
print(table.concat(lines, " ")) --> 5 6 8 3 4 5
print(trace:match(":(%d+): in local 'step'.*:(%d+): in main chunk")) --> 3  8

local function spin() while true do end end
debug.sethook(function() error("stopped", 0) end, "", 100000)
local _, message = pcall(spin)
debug.sethook()
print(message) --> stopped
