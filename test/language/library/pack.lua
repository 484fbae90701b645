local function hex(bytes) return (bytes:gsub(".", function(c) return ("%02x"):format(c:byte()) end)) end
print(hex(string.pack(">i3 <I2 b", -2, 258, -1))) --> fffffe0201ff
print(hex(string.pack("!4 b i4 s1 z c3", 1, 2, "a", "b", "c"))) --> 010000000200000001616200630000
print(hex(string.pack(">f >i9", 1.5, -1))) --> 3fc00000ffffffffffffffffff
print(string.unpack("<j d s2", string.pack("<j d s2", math.mininteger, 2, "text")))
--> -9223372036854775808  2.0  text  23
print(string.packsize("!8 b Xi8 i2 x")) --> 11
print(pcall(string.pack, "b", 128)) --> false  bad argument #2 to 'string.pack' (integer overflow)
print(pcall(string.pack, "i17", 1)) --> false  integral size (17) out of limits [1,16]
print(pcall(string.unpack, "i4", "abc")) --> false  bad argument #2 to 'string.unpack' (data string too short)
print(pcall(string.unpack, "<i9", "\0\0\0\0\0\0\0\0\1"))
--> false  9-byte integer does not fit into Lua Integer
print(pcall(string.packsize, "z")) --> false  bad argument #1 to 'string.packsize' (variable-length format)
