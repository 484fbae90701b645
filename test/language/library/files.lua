local file = io.tmpfile()
print(file:write("one\n", 2, " 0x10 ", 2.5, " ", 1.0, "\nrest") == file, file:seek("set")) --> true  0
print(file:read("l", "n", "n", "n", "n")) --> one  2  16  2.5  1
print(#file:read("L"), file:read(2), file:seek()) --> 1  re  19

-- A write lands where reading stopped, not where the buffer ends.
file:seek("cur")
file:write("AD")
file:seek("end", -4)
print(file:read("a"), #file:read("a"), file:read(0), file:read()) --> reAD  0  nil  nil
print(file:seek("set", -1)) --> nil  Invalid argument  22
print(file:close(), io.type(file), tostring(file)) --> true  closed file  file (closed)
print(pcall(file.read, file)) --> false  attempt to use a closed file

local path = os.tmpname()
assert(io.open(path, "w")):write("a\n"):close()
assert(io.open(path, "a")):write("b"):close()
local lines = {}
for line in io.lines(path) do lines[#lines + 1] = line end
print(table.concat(lines, "+")) --> a+b
print(io.open(path):write("x")) --> nil  Bad file descriptor  9
print(os.remove(path), select(3, os.remove(path))) --> true  2
print(io.open("no such file")) --> nil  no such file: No such file or directory  2
print(pcall(io.open, path, "rw")) --> false  bad argument #2 to 'io.open' (invalid mode)
