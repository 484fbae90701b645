require "pl"

local function show(...)
  local values = table.pack(...)
  for i = 1, values.n do
    local value = values[i]
    if type(value) == "table" and not (getmetatable(value) or {}).__tostring then
      values[i] = pretty.write(value, "")
    end
  end
  print(table.unpack(values, 1, values.n))
end

show(List.range(1, 300):map(function(n) return n * n end):filter(function(n) return n % 49 == 0 end):slice(2, 6))
show(List(Set.values(Set { 1, 2, 3 } * Set { 2, 3, 4 })):sort(), OrderedMap { { z = 1 }, { a = 2 } })
show(Map { a = 1 }:get "a", MultiMap():get "x", tablex.deepcompare({ { 1 } }, tablex.deepcopy { { 1 } }))
show(stringx.split("a b  c"), stringx.center("mid", 9, "*"), stringx.title("two words"), stringx.quote_string('a"\n'))
show(text.wrap(("word "):rep(30), 40), text.Template("$a and ${b}"):substitute { a = 1, b = 2.5 })
show(template.substitute("# for i = 1, 3 do\nline $(i * 1.5)\n# end\n", {}))
show(seq.sum(seq.range(1, 1000)), seq.copy(seq.map("*", seq.list { 1, 2 }, 3)), permute.table { 1, 2, 3 })
show(array2d.column({ { 1, 2 }, { 3, 4 } }, 2), comprehension.new()("x ^ 2 for x = 1, 5 if x % 2 == 1")())
show(func.I(func._1 * 2 + 1)(20), utils.string_lambda("|x| x .. '!'")("hi"), operator.pow(2, 10))
show(pretty.read("{ 1, 'two', { 3.0 } }"), pretty.number(1234567, "M"), types.type(io.stdout))
show(url.quote("a b/é"), url.unquote("a%20b"), luabalanced.match_bracketed("(a, (b)) c"))
for kind, value in lexer.lua("for i = 0x10, 1e3 do s = 'a' -- note\n end") do io.write(kind, ":", value, " ") end
show(xml.tostring(xml.parse("<a k='v'><b>x &amp; y</b><c/></a>", false, true), "", " "))
show(config.read(stringio.open("[main]\nports = 1, 2\n")))
show(data.read(stringio.open("x,y\n1,2\n3,4.5\n")):column_by_name "y")
local found = {}
show(sip.match("$i apples at $f", "3 apples at 1.25", found), found)
show(Date.Format("yyyy-mm-dd"):tostring(Date { year = 2020, month = 2, day = 28 }:add { day = 2 }))

class.Animal()
function Animal:_init(name) self.name = name end
function Animal:__tostring() return "animal " .. self.name end
class.Cat(Animal)
show(Cat("Tom"), Cat("Tom"):is_a(Animal), pcall(utils.assert_arg, 1, 5, "string"))

show(dir.makepath("tree/dossier été/deep"), file.write("tree/a.txt", "one\ntwo\n"))
show(dir.copyfile("tree/a.txt", "tree/dossier été/b.txt"), dir.movefile("tree/a.txt", "tree/c.txt"))
show(List(dir.getallfiles("tree", "*.txt")):sort(), dir.getdirectories("tree"), utils.readlines("tree/c.txt"))
show(path.getsize("tree/c.txt"), path.isdir("tree"), path.islink("tree"), path.exists("absent"))
show(path.relpath(path.abspath("tree/../tree/c.txt")), path.splitext("c.txt"))
show(dir.rmtree("tree"), path.exists("tree"), utils.executeex("echo out; exit 3"))
