local co = coroutine.create(function() local t; return t.x end)
print(coroutine.resume(co)) --> false  errors.lua:1: attempt to index a nil value (local 't')
print(coroutine.status(co)) --> dead
print(select(2, pcall(coroutine.wrap(function() error({ code = 7 }) end))).code) --> 7
print(pcall(coroutine.yield)) --> false  attempt to yield from outside a coroutine
