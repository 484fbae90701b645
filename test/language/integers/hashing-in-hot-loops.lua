local hash, state, sum = 0xcbf29ce484222325, 88172645463325252, 0
for i = 1, 5000 do
  hash = (hash ~ (i & 255)) * 0x100000001b3
  state = state ~ (state << 13)
  state = state ~ (state >> 7)
  sum = (sum * 1664525 + 1013904223) & 0xFFFFFFFF
end
print(hash, state, sum) --> 7398847357177708397  2283679838249779501  2859901224
