local counter = { n = 0 }
function counter:next()
  self.n = self.n + 1
  return self.n < 1000
end
while counter:next() do end
print(counter.n) --> 1000
