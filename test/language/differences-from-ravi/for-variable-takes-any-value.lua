for i = 1, 3 do i = "x"; print(i) end
--> x
--> x
--> x
