local isOdd
local function isEven(n) if n == 0 then return true end return isOdd(n - 1) end
function isOdd(n) if n == 0 then return false end return isEven(n - 1) end
print(isEven(500001)) --> false
local function forward(n, ...) if n == 0 then return ... end return forward(n - 1, ...) end
print(forward(250000, "a", nil)) --> a  nil
local object = setmetatable({}, { __call = function(self, n) if n == 0 then return "end" end return self(n - 1) end })
print(object(250000)) --> end
