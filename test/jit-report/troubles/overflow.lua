local state = { hash = 7 }
local function mix(byte)
  state.hash = state.hash * 31 + byte -- mended: state.hash = (state.hash * 31 + byte) & 0xffffffff
end
for i = 1, 1000 do mix(i % 256) end
