local text = utf8.char(72, 0xE9, 0x20AC, 0x1F600)
print(#text, utf8.len(text)) --> 10  4
print(utf8.codepoint(text, 1, -1)) --> 72  233  8364  128512
print(utf8.offset(text, 3), utf8.offset(text, -1), utf8.offset(text, 0, 5), utf8.offset(text, 6))
--> 4  7  4  nil

local starts = {}
for position in utf8.codes(text) do starts[#starts + 1] = position end
print(table.concat(starts, " ")) --> 1 2 4 7

print(utf8.len("a\xc0\x80")) --> nil  2
print(pcall(utf8.codepoint, "\xf4\x90\x80\x80")) --> false  invalid UTF-8 code
print(pcall(utf8.offset, text, 1, 3)) --> false  initial position is a continuation byte
