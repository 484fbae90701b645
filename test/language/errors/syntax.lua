local function message(code) return (select(2, load(code, "=chunk"))) end
print(message("if x then\n\nf()")) --> chunk:3: 'end' expected (to close 'if' at line 1) near <eof>
print(message("x = = 1")) --> chunk:1: unexpected symbol near '='
print(message("f(1")) --> chunk:1: ')' expected near <eof>
print(message("x")) --> chunk:1: syntax error near <eof>
print(message("for i in")) --> chunk:1: unexpected symbol near <eof>
print(message("return 1 2")) --> chunk:1: <eof> expected near '2'
print(message("x = 'open")) --> chunk:1: unfinished string near <eof>
print(message("x = 3e")) --> chunk:1: malformed number near '3e'
print(message("x = '\\q'")) --> chunk:1: invalid escape sequence near ''\q'
print(message("local end")) --> chunk:1: <name> expected near 'end'
print(load("?")) --> nil  [string "?"]:1: unexpected symbol near '?'
