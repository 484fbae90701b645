-- table.sort on records with a comparator, and on plain numbers and strings.
local function by_score(a, b)
  if a.score ~= b.score then return a.score > b.score end
  return a.id < b.id
end

return {
  leaderboard = function(scale)
    local seed, checksum = 1, 0
    for _ = 1, 2 * scale do
      local players, times, names = {}, {}, {}
      for id = 1, 3000 do
        seed = (seed * 75 + 74) % 65537
        players[id] = { id = id, score = seed % 500 }
        times[id] = seed
        names[id] = "player" .. seed
      end
      table.sort(players, by_score)
      table.sort(times)
      table.sort(names)
      for rank, player in ipairs(players) do
        checksum = (checksum * 31 + player.id + times[rank] + names[rank]:byte(-1)) % 1000003
      end
    end
    return checksum
  end,
}
