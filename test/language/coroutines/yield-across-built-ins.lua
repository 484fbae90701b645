local function try(f) return coroutine.resume(coroutine.create(f)) end
print(try(function() table.sort({ 2, 1 }, coroutine.yield) end))
--> false  attempt to yield across a C-call boundary
print(try(function() ("x"):gsub(".", coroutine.yield) end))
--> false  attempt to yield across a C-call boundary
