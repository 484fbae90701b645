local queue, first, last, sum = {}, 1, 0, 0
for i = 1, 5000 do
  last = last + 1
  queue[last] = i
  if i % 3 ~= 0 then
    sum = sum + queue[first]
    queue[first], first = nil, first + 1
  end
end
print(sum, first, queue[first - 1], queue[first]) --> 5559445  3335  nil  3335
