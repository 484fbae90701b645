local function failure(pattern, f, ...) return select(2, pcall(f, ...)):match(pattern) end
local loop = {}
setmetatable(loop, { __index = loop })
print(failure("too large", string.rep, "xx", 1 << 62)) --> too large
print(failure("too many results", table.unpack, {}, 1, 1e7)) --> too many results
print(failure("too long", string.byte, ("x"):rep(2e6), 1, -1)) --> too long
print(failure("too complex", string.match, ("a"):rep(1000), ("a?"):rep(1000))) --> too complex
print(failure("chain too long", function() return loop.x end)) --> chain too long
