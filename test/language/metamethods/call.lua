local callable = setmetatable({ name = "self" }, { __call = function(self, ...) return self.name, ... end })
print(callable(1, nil)) --> self  1  nil
print(pcall(callable, 2)) --> true  self  2
