local word = "naïve"
print(#word, word:byte(3, 4)) --> 6  195  175
print(word, word:upper(), #"😀", #"a\0b") --> naïve  NAïVE  4  3
