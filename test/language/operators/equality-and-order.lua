print("1" == 1, nil == false, {} == {}, print == print, "a" .. "b" == "ab")
--> false  false  false  true  true
print("a" < "b", "Z" < "a", "" < "a", "a\0b" < "a\0c", "10" < "9", "\200" > "z")
--> true  true  true  true  true  true
print(pcall(function() return 1 < "2" end))
--> false  equality-and-order.lua:5: attempt to compare number with string
print(pcall(function() return {} <= {} end))
--> false  equality-and-order.lua:7: attempt to compare two table values
print(pcall(function() return nil > 1 end))
--> false  equality-and-order.lua:9: attempt to compare number with nil
