-- Tables as hash maps, with keys that come and go.
local syllables = { "ka", "lo", "mi", "ne", "su", "ta", "ri", "vo", "ze", "pu", "da", "fe", "gi" }
local words = {}
for i = 1, 6000 do
  words[i] = syllables[i % 13 + 1] .. syllables[i % 11 + 1] .. syllables[i % 7 + 1] .. syllables[i % 6 + 1]
end

return {
  word_counts = function(scale)
    local seed, total = 1, 0
    for _ = 1, 5 * scale do
      local counts = {}
      for _ = 1, 40000 do
        seed = (seed * 75 + 74) % 65537
        local word = words[seed % #words + 1]
        counts[word] = (counts[word] or 0) + 1
      end
      for word, count in pairs(counts) do
        total = (total + word:byte() * count * count) % 1000003
      end
    end
    return total
  end,
  sparse_cache = function(scale)
    local cache, arrivals, capacity = {}, {}, 3000
    local seed, hits, misses = 1, 0, 0
    for _ = 1, 150000 * scale do
      seed = (seed * 75 + 74) % 65537
      local key = seed % 9001 * 7919
      if cache[key] then
        hits = hits + 1
      else
        misses = misses + 1
        local slot = misses % capacity + 1
        if arrivals[slot] then cache[arrivals[slot]] = nil end
        arrivals[slot], cache[key] = key, seed
      end
    end
    return hits
  end,
}
