local co = coroutine.create(function(a, b)
  local c, d = coroutine.yield(a + b, nil)
  return c, d, select("#", coroutine.yield())
end)
print(coroutine.resume(co, 1, 2)) --> true  3  nil
print(coroutine.resume(co, "c")) --> true
print(coroutine.resume(co, nil, nil)) --> true  c  nil  2
print(coroutine.resume(co)) --> false  cannot resume dead coroutine
