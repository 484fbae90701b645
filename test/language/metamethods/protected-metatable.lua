local locked = setmetatable({}, { __metatable = "locked" })
print(getmetatable(locked)) --> locked
setmetatable(locked, {}) --> error: cannot change a protected metatable
