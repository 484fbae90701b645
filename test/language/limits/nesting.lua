local function loads(open, close, depth)
  return load("return " .. open:rep(depth) .. "1" .. close:rep(depth)) ~= nil
end
print(loads("(", ")", 150), loads("(", ")", 20000)) --> true  false
print(loads("{", "}", 150), loads("{", "}", 20000)) --> true  false
print(loads("not ", "", 150), loads("not ", "", 20000)) --> true  false
print(loads("a .. ", "", 150), loads("a .. ", "", 20000)) --> true  false
print(loads("function() return ", " end", 75), loads("function() return ", " end", 20000)) --> true  false
-- A chain that nests to the left has no limit.
print(loads("", " + a", 20000), load("return a" .. (".a"):rep(20000)) ~= nil) --> true  true
