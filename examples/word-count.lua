-- Plain Lua 5.3: a coroutine feeds words to a loop that counts them.

local TEXT = "the cat saw the dog, and the dog saw a bird"

local function words(text)
  return coroutine.wrap(function()
    for word in text:gmatch("%a+") do
      coroutine.yield(word:lower())
    end
  end)
end

local counts, ranking = {}, {}
for word in words(TEXT) do
  if not counts[word] then
    ranking[#ranking + 1] = word
  end
  counts[word] = (counts[word] or 0) + 1
end

table.sort(ranking, function(a, b)
  if counts[a] ~= counts[b] then
    return counts[a] > counts[b]
  end
  return a < b
end)

for place = 1, 3 do
  print(ranking[place], counts[ranking[place]])
end
--> the  3
--> dog  2
--> saw  2
