print(load("return x", "chunk", "t", { x = 1 })()) --> 1
print(load("return 1", "chunk", "b")) --> nil  attempt to load a text chunk (mode is 'b')
print(load(("return 6 * 7"):gmatch("."))()) --> 42
print(load(function() error(false) end))
--> nil  false
print(load(string.dump(function(a) return a + 1 end))(1)) --> 2
print(loadfile("no such file")) --> nil  cannot open no such file: No such file or directory
