local function overflows(f) return select(2, pcall(f)):match("stack overflow") end
local function sort() table.sort({ 1, 2 }, sort) end
local function read() error(select(2, load(read)), 0) end
function package.preload.itself() require("itself") end
print(overflows(sort)) --> stack overflow
print(overflows(read)) --> stack overflow
print(overflows(package.preload.itself)) --> stack overflow
