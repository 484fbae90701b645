defer = function(value) print(type(value)) end
defer(1) --> number
defer "text" --> string
defer [[long]] --> string
defer { } --> table
local other
defer, other = { f = function() print("field") end }, 1
defer.f() --> field
defer:f() --> field
defer[1] = other
local defer = defer[1] + 1
print(defer) --> 2
