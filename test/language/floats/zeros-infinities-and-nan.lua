local zero = 0.0
local nan = zero / zero
print(-zero, zero * -1, 1 / -zero, zero == -zero, -zero + 0) --> -0.0  -0.0  -inf  true  0.0
print(1 / zero, -1 / zero, 1 // zero, -1 // zero, math.huge == math.huge) --> inf  -inf  inf  -inf  true
print(nan == nan, nan ~= nan, nan < nan, nan <= nan, nan > 1, not (nan >= 1))
--> false  true  false  false  false  true
print(rawequal(nan, nan), math.type(nan), math.type(math.huge)) --> false  float  float
