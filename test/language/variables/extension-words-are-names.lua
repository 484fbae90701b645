local integer, number, int, double, closure, any, boolean, array, const, close = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10
print(integer + number + int + double + closure + any + boolean + array + const + close) --> 55
local object = { integer = function(self) return "method" end }
print(object:integer()) --> method
local label ::integer:: print(label) --> nil
