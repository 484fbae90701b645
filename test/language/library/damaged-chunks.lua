local chunk = string.dump(function() return "whole" end)
local function refusal(bytes) return select(2, load(bytes, "=chunk")) end
print(load(chunk)()) --> whole
for length = 1, #chunk - 1 do assert(refusal(chunk:sub(1, length)):find("truncated")) end
for at = 1, #chunk do
  assert(refusal(chunk:sub(1, at - 1) .. string.char(chunk:byte(at) ~ 1) .. chunk:sub(at + 1)))
end
print(refusal(chunk:gsub("whole", "whale") .. "")) --> chunk: corrupted precompiled chunk (wrong checksum)
print(refusal("\27Lua\x54\0")) --> chunk: version mismatch in precompiled chunk
-- After the header, luac writes the number of upvalues and the name of the source.
print(refusal(chunk:sub(1, 33) .. "\1\7=stdin"):match("from luac")) --> from luac
