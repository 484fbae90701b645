print(("key = value"):match("^(%w+)%s*=%s*(%w+)$")) --> key  value
print(("  padded  "):match("^%s*(.-)%s*$")) --> padded
print(("abc"):find("()b()")) --> 2  2  2  3
print(("f(a(b)c)d"):match("%b()")) --> (a(b)c)
print(("THE (quick) fox"):find("%f[%l]%l+")) --> 6  10
print(("say 'it' now"):match("(['\"])(.-)%1")) --> '  it
print(("a]-b"):match("[]-]+"), ("a^b"):match("[b^]+"), ("x9"):match("[^%a]")) --> ]-  ^b  9
print(("aaab"):match("a*ab"), ("color"):match("colou?r"), ("a$b"):match("a$b")) --> aaab  color  a$b
print(("\xe9"):find("%a"), ("a.b"):find(".", 1, true)) --> nil  2  2
print(("abc"):find("", 4), ("abc"):find("", 5), ("abc"):find("b", -2)) --> 4  nil  2  2

local found = {}
for word in ("a,b,,c"):gmatch("[^,]*") do found[#found + 1] = "<" .. word .. ">" end
print(table.concat(found)) --> <a><b><><c>
print(("^a"):gmatch("^a")()) --> ^a
