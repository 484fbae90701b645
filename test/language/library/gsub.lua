print(("hello world"):gsub("(%w+) (%w+)", "%2 %1 %0 %%")) --> world hello hello world %  1
print(("abc"):gsub("%w*", "x")) --> x  1
print(("a b"):gsub(" *", "-")) --> -a-b-  3
print(("aaa"):gsub("^a", "b")) --> baa  1
print(("aaa"):gsub("a", 1, 2)) --> 11a  2
print(("$a $b"):gsub("%$(%w)", { a = 1.5, b = false })) --> 1.5 $b  2
print(("ab"):gsub(".", setmetatable({}, { __index = function(_, key) return key:upper() end }))) --> AB  2

-- A callback may use the pattern that called it.
print(("ab cd"):gsub("%w+", function(word) return (word:reverse():gsub("%w+", "<%0>")) end)) --> <ba> <dc>  2

print(pcall(string.gsub, "a", "a", "%2")) --> false  invalid capture index %2
print(pcall(string.gsub, "a", "a", "%")) --> false  invalid use of '%' in replacement string
print(pcall(string.gsub, "a", "a", { a = {} })) --> false  invalid replacement value (a table)
