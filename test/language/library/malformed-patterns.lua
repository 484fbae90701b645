local function fails(pattern) return select(2, pcall(string.match, ("a"):rep(300), pattern)) end
print(fails("a%")) --> malformed pattern (ends with '%')
print(fails("[a")) --> malformed pattern (missing ']')
print(fails("(a")) --> unfinished capture
print(fails("a)")) --> invalid pattern capture
print(fails("%b(")) --> malformed pattern (missing arguments to '%b')
print(fails("%fa")) --> missing '[' after '%f' in pattern
print(fails("(a%1)")) --> invalid capture index %1
print(fails(("(a)"):rep(33))) --> too many captures
print(fails(("a?"):rep(200))) --> pattern too complex

-- A fault that the match never reaches is no error.
print(fails("b[")) --> nil
