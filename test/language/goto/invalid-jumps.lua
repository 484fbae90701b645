print(load("goto nowhere", "=chunk")) --> nil  chunk:1: no visible label 'nowhere' for <goto> at line 1
print(load("goto past; local x; ::past:: print(x)", "=chunk"))
--> nil  chunk:1: <goto past> at line 1 jumps into the scope of local 'x'
print(load("::twice:: ::twice::", "=chunk")) --> nil  chunk:1: label 'twice' already defined on line 1
print(load("::outer:: return function() goto outer end", "=chunk"))
--> nil  chunk:1: no visible label 'outer' for <goto> at line 1
print(load("break", "=chunk")) --> nil  chunk:1: <break> at line 1 not inside a loop
