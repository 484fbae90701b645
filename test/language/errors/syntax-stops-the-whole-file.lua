print("not reached")
local x = = 1 --> error: unexpected symbol near '='
