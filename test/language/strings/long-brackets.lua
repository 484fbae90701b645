local text = [[
first\n]]
print(text, [==[a]]b]=]c]==], #[[]]) --> first\n  a]]b]=]c  0
--[==[ print("hidden") ]] ]==] local seen = true
print(seen) --> true
print(load("return [[a\r\nb\n\rc\rd]]")() == "a\nb\nc\nd") --> true
