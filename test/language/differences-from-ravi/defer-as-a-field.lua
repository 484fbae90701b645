local t = { defer = 1 }
print(t.defer) --> 1
