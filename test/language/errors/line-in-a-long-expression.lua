local t = {}
local sum = 1 +
  2 + --> error: attempt to perform arithmetic on a nil value (field 'x')
  t.x
