local resume = coroutine.wrap(function()
  return xpcall(function()
    local ok, value = pcall(function() error(coroutine.yield("inner"), 0) end)
    coroutine.yield(ok, value)
    error("outer", 0)
  end, function(message) return "handled " .. message end)
end)
print(resume()) --> inner
print(resume("thrown")) --> false  thrown
print(resume()) --> false  handled outer
