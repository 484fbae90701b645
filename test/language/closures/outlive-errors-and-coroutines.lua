local get
pcall(function() local kept = "kept"; get = function() return kept end; error() end)
print(get()) --> kept
local resume = coroutine.wrap(function()
  local shared = 1
  coroutine.yield(function(value) shared = value end)
  return shared
end)
resume()(2)
print(resume()) --> 2
