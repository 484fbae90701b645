local t = {}
print(t.__proto__, t.constructor, t.length, t.toString) --> nil  nil  nil  nil
t.__proto__, t.constructor, t.length = 1, 2, 3
print(t.__proto__, t.constructor, t.length, #t) --> 1  2  3  0
local this, arguments, class, undefined = 1, 2, 3, 4
print(this + arguments + class + undefined) --> 10
