print(os.execute()) --> true
print(os.execute("exit 3")) --> nil  exit  3
print(os.execute("kill -s TERM $$")) --> nil  signal  15

-- The pipe is read while its command runs.
local endless = io.popen("while echo line; do :; done 2>/dev/null")
print(endless:read("l", "l")) --> line  line
endless:close()

local sink = io.popen("read code; exit $code", "w")
print(sink:write("7\n"):close()) --> nil  exit  7
