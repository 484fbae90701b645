local outer
outer = coroutine.create(function()
  coroutine.yield(coroutine.status(outer), coroutine.wrap(function() return coroutine.status(outer) end)())
  return coroutine.resume(outer)
end)
print(coroutine.status(outer), coroutine.resume(outer)) --> suspended  true  running  normal
print(coroutine.status(outer), coroutine.resume(outer))
--> suspended  true  false  cannot resume non-suspended coroutine
print(coroutine.status(outer), coroutine.isyieldable(), select(2, coroutine.running())) --> dead  false  true
